package weft.convert;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.model.InvalidValueException;
import weft.model.Plural;
import weft.model.ProjectPath;
import weft.protocol.Limits;
import weft.protocol.history.ImportReport;
import weft.sccs.diff.Text;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** What a conversion has to tell its user. Each remark stands once, however often it is made. */
public final class Remarks {
  private final ScratchMap<ImportReport.Note> notes;
  private final ScratchMap<ImportReport.Note> leftOut;
  private final ScratchMap<Boolean> counted;
  private final Map<Kind, Long> counts = new LinkedHashMap<>();

  private record Kind(String noun, String rest) {}

  public Remarks(Scratch scratch) {
    notes = scratch.map(ImportReport.Note.class);
    leftOut = scratch.map(ImportReport.Note.class);
    counted = scratch.map(Boolean.class);
  }

  public void note(String subject, String text) {
    notes.put(Keys.of(subject, text), new ImportReport.Note(subject, text));
  }

  /** For work that the project will lack. */
  public void leaveOut(String subject, String cause) {
    leftOut.put(Keys.of(subject, cause), new ImportReport.Note(subject, cause));
  }

  /** For what is too common to list. It is worded as in "3 paths " and then {@code rest}. */
  public void count(String subject, String noun, String rest) {
    if (counted.add(Keys.of(rest, subject), true)) {
      counts.merge(new Kind(noun, rest), 1L, Long::sum);
    }
  }

  public Iterable<ImportReport.Note> notes() {
    return notes;
  }

  public Iterable<ImportReport.Note> leftOut() {
    return leftOut;
  }

  public List<String> counts() {
    return counts.entrySet().stream()
        .map(each -> Plural.count(each.getValue(), each.getKey().noun) + " " + each.getKey().rest)
        .toList();
  }

  /** Null, with a remark, if no project can hold that path. */
  public @Nullable ProjectPath pathOf(String path) {
    try {
      return ProjectPath.exactly(path);
    } catch (InvalidValueException e) {
      leaveOut(
          path,
          String.valueOf(e.getMessage()).replaceFirst("(?s)^.* cannot be a project path: ", ""));
      return null;
    }
  }

  /** Whether a workspace could make a symbolic link with that target. */
  public static boolean isLinkTarget(byte[] target) {
    return target.length > 0
        && target.length <= Limits.LINK_BYTES
        && Text.isText(target)
        && SavedText.isUtf8(target);
  }

  public void leaveOutLink(String path) {
    leaveOut(path, "it is a symbolic link whose target is empty, too long or not UTF-8 text");
  }
}
