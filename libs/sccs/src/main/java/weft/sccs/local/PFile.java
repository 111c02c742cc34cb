package weft.sccs.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import weft.files.Durable;
import weft.files.SavedText;
import weft.model.Sid;
import weft.sccs.SidSpec;
import weft.sccs.format.SccsException;

/** The p-file, which has a line for each {@code get -e} that awaits its delta. */
public final class PFile {
  private static final int MAX_BYTES = 16 * 1024 * 1024;
  private static final Pattern BLANKS = Pattern.compile("[ \t]+");

  private PFile() {}

  /**
   * One pending edit.
   *
   * @param time the date and time, as the p-file spells them
   * @param extras the words after those, such as {@code -i1.2}; other tools add their own
   */
  public record Edit(Sid old, Sid next, String user, String time, List<String> extras) {
    /** As the p-file spells it, without the newline. */
    public String line() {
      return summary() + (extras.isEmpty() ? "" : " " + String.join(" ", extras));
    }

    /** The line without its extras. */
    public String summary() {
      return old + " " + next + " " + user + " " + time;
    }

    /** The list that {@code get} was given with -i or -x, or the empty string. */
    public String list(char option) {
      return extras.stream()
          .filter(word -> word.startsWith("-" + option))
          .map(word -> word.substring(2))
          .findFirst()
          .orElse("");
    }
  }

  /** Empty if there is no p-file. */
  public static List<Edit> read(HistoryFile file) throws IOException {
    List<String> lines;
    try {
      if (Files.size(file.sibling('p')) > MAX_BYTES) {
        throw new SccsException("un4", file.siblingName('p') + " is larger than 16 MiB");
      }
      lines = Files.readAllLines(file.sibling('p'), ISO_8859_1);
    } catch (NoSuchFileException _) {
      return List.of();
    }
    List<Edit> edits = new ArrayList<>();
    for (int at = 0; at < lines.size(); at++) {
      String line = SavedText.withoutMark(lines.get(at)).trim();
      try {
        if (!line.isEmpty()) {
          edits.add(parse(List.of(BLANKS.split(line, -1))));
        }
      } catch (IllegalArgumentException _) {
        throw new SccsException(
            "un4", "line " + (at + 1) + " of " + file.siblingName('p') + " is not an edit");
      }
    }
    return List.copyOf(edits);
  }

  /** The edit of {@code user} that has this old or new SID; without a SID, the user's only one. */
  public static Edit find(List<Edit> edits, String user, Optional<SidSpec> sid)
      throws SccsException {
    List<Edit> own = edits.stream().filter(edit -> edit.user().equals(user)).toList();
    if (own.isEmpty()) {
      throw new SccsException(
          "un1",
          edits.isEmpty()
              ? "it is not being edited"
              : "it is being edited by " + edits.getFirst().user() + ", not by " + user);
    }
    List<Edit> named =
        own.stream()
            .filter(
                edit ->
                    sid.isEmpty() || names(sid.get(), edit.old()) || names(sid.get(), edit.next()))
            .toList();
    // Part of a SID fits every edit in that release or on that branch.
    List<Edit> fitting =
        own.stream()
            .filter(
                edit ->
                    sid.isEmpty()
                        || named.contains(edit)
                        || (sid.get().whole().isEmpty()
                            && (sid.get().covers(edit.old()) || sid.get().covers(edit.next()))))
            .toList();
    if (named.isEmpty() && fitting.size() < 2) {
      throw new SccsException("un2", user + " has no edit with the SID " + sid.orElseThrow());
    }
    if (fitting.size() > 1) {
      throw new SccsException(
          "un3",
          user
              + " has several edits, for the new deltas "
              + fitting.stream()
                  .map(edit -> edit.next().toString())
                  .collect(Collectors.joining(", ")));
    }
    return named.getFirst();
  }

  /** A release alone names its first delta, since that is what {@code get -e -r} was given. */
  private static boolean names(SidSpec spec, Sid sid) {
    return spec.whole().isPresent()
        ? spec.whole().get().equals(sid)
        : spec.covers(sid) && (spec.branch() != 0 || (sid.isTrunk() && sid.level() == 1));
  }

  /** Replaces the p-file, or removes it if there is no edit. The caller holds the z-file. */
  static void write(HistoryFile file, List<Edit> edits, Caller caller) throws IOException {
    if (edits.isEmpty()) {
      Files.deleteIfExists(file.sibling('p'));
      Durable.sync(requireNonNull(file.path().getParent()));
      return;
    }
    String text = edits.stream().map(edit -> edit.line() + "\n").collect(Collectors.joining());
    Durable.replace(
        file.sibling('p'),
        Modes.of(true, false, caller),
        out -> out.write(text.getBytes(ISO_8859_1)));
  }

  private static Edit parse(List<String> words) {
    if (words.size() < 5) {
      throw new IllegalArgumentException();
    }
    return new Edit(
        Sid.parse(words.get(0)),
        Sid.parse(words.get(1)),
        words.get(2),
        words.get(3) + " " + words.get(4),
        words.subList(5, words.size()));
  }
}
