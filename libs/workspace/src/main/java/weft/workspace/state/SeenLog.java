package weft.workspace.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import weft.files.Durable;
import weft.model.RefName;
import weft.protocol.ProblemException;
import weft.protocol.history.Digests;
import weft.workspace.client.RemoteProject;

/**
 * What a workspace knows of the latest changesets, for the day when a server has lost some. After a
 * line with the version, each line is {@code N digest PREFIX} or {@code N deleted HISTORY BRANCH}.
 * It is not synced: without a line, recovery only gives a conflict where it could have merged.
 */
public final class SeenLog {
  private static final String VERSION = "weft seen 1";
  private static final int PREFIX = 16;
  private static final int KEPT_CHANGESETS = 10_000;
  private static final int TAIL_BYTES = 64;

  private final Path file;

  public SeenLog(Path file) {
    this.file = file;
  }

  public static String prefixOf(String digest) {
    return digest.substring(0, Math.min(PREFIX, digest.length()));
  }

  /** Adds the digests up to that changeset. A server that does not answer leaves a gap. */
  public void catchUp(RemoteProject project, long changeset, String digest) throws IOException {
    long last = lastNumber();
    if (changeset <= last) {
      return;
    }
    long after = Math.max(last, changeset - Digests.PAGE);
    List<String> digests =
        after == changeset - 1 ? List.of(digest) : fetch(project, after, changeset, digest);
    StringBuilder lines = new StringBuilder();
    long number = changeset - digests.size();
    for (String each : digests) {
      lines.append(++number).append(" digest ").append(prefixOf(each)).append('\n');
    }
    append(lines);
    if (last > 0 && changeset / KEPT_CHANGESETS > last / KEPT_CHANGESETS) {
      keep(each -> each > changeset - KEPT_CHANGESETS);
    }
  }

  /** Only digests that lead to the known one count. */
  private static List<String> fetch(
      RemoteProject project, long after, long changeset, String digest) {
    try {
      List<String> page = project.digests(after).digests();
      int count = (int) (changeset - after);
      return page.size() >= count && page.get(count - 1).equals(digest)
          ? page.subList(0, count)
          : List.of(digest);
    } catch (ProblemException _) {
      return List.of(digest);
    }
  }

  /** The histories had left the branch by that changeset. Call it before {@link #catchUp}. */
  public void noteDeleted(long changeset, RefName branch, Collection<Long> histories)
      throws IOException {
    StringBuilder lines = new StringBuilder();
    histories.forEach(
        history ->
            lines
                .append(changeset)
                .append(" deleted ")
                .append(history)
                .append(' ')
                .append(branch)
                .append('\n'));
    if (!histories.isEmpty()) {
      // The last line always says how far the digests go.
      append(lines.append(lastNumber()).append(" end\n"));
    }
  }

  /** The start of each known digest, by its changeset's number. */
  public NavigableMap<Long, String> digests() throws IOException {
    NavigableMap<Long, String> digests = new TreeMap<>();
    lines().stream()
        .filter(words -> words[1].equals("digest"))
        .forEach(words -> digests.put(Long.parseLong(words[0]), words[2]));
    return digests;
  }

  public Set<Long> deletedAfter(long changeset, RefName branch) throws IOException {
    return lines().stream()
        .filter(
            words ->
                words[1].equals("deleted")
                    && Long.parseLong(words[0]) > changeset
                    && words[3].equals(branch.value()))
        .map(words -> Long.parseLong(words[2]))
        .collect(Collectors.toSet());
  }

  public void forgetAfter(long changeset) throws IOException {
    keep(each -> each <= changeset);
  }

  private void keep(LongPredicate changesets) throws IOException {
    StringBuilder text = new StringBuilder(VERSION).append('\n');
    long last = 0;
    for (String[] words : lines()) {
      long number = Long.parseLong(words[0]);
      if (changesets.test(number)) {
        text.append(String.join(" ", words)).append('\n');
        last = words[1].equals("digest") ? number : last;
      }
    }
    byte[] bytes = text.append(last).append(" end\n").toString().getBytes(ISO_8859_1);
    Durable.replace(file, "rw-r--r--", out -> out.write(bytes));
  }

  /** Passes over a line that a crash cut short. */
  private List<String[]> lines() throws IOException {
    List<String> lines = Files.exists(file) ? Files.readAllLines(file, ISO_8859_1) : List.of();
    Pattern whole = Pattern.compile("\\d{1,18} (digest [0-9a-f]{16}|deleted \\d{1,18} \\S+)");
    return lines.isEmpty() || !lines.getFirst().equals(VERSION)
        ? List.of()
        : lines.stream().filter(whole.asMatchPredicate()).map(line -> line.split(" ", -1)).toList();
  }

  /**
   * From the file's end alone. It is 0 if that is unreadable, so that the digests are fetched
   * again.
   */
  private long lastNumber() throws IOException {
    if (!Files.exists(file)) {
      return 0;
    }
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      byte[] bytes = new byte[(int) Math.min(TAIL_BYTES, in.length())];
      in.seek(in.length() - bytes.length);
      in.readFully(bytes);
      String tail = new String(bytes, ISO_8859_1);
      int start = tail.lastIndexOf('\n', tail.length() - 2) + 1;
      return tail.endsWith("\n")
          ? Long.parseLong(tail, start, Math.max(start, tail.indexOf(' ', start)), 10)
          : 0;
    } catch (NumberFormatException _) {
      return 0;
    }
  }

  private void append(StringBuilder lines) throws IOException {
    if (lastNumber() == 0) {
      // It is new or torn, so it is written afresh from its whole lines.
      keep(_ -> true);
    }
    Files.writeString(
        file, lines, ISO_8859_1, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }
}
