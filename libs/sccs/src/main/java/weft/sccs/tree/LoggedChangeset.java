package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import weft.files.Sha256;
import weft.sccs.Sid;

/** A changeset as the log spells it. Its digest covers that spelling and its parent's digest. */
public record LoggedChangeset(
    long number,
    String digest,
    String branch,
    String author,
    Instant time,
    String comment,
    List<Change> changes) {
  /** The digest of a project that has no changeset yet. */
  public static final String NO_PARENT = "0".repeat(64);

  public static final String TRUNK = "trunk";

  /** What a revision does to its branch. */
  public enum Kind {
    ADD,
    EDIT,
    /** Nothing: an imported delta that never was the tip. */
    ASIDE
  }

  /** One new revision. {@code sha256} and {@code size} are those of its content. */
  public record Change(
      Kind kind,
      String path,
      long history,
      Sid sid,
      boolean executable,
      String sha256,
      long size) {}

  /** Makes the changeset that follows the one with {@code parentDigest}. */
  public static LoggedChangeset after(
      String parentDigest,
      long number,
      String branch,
      String author,
      Instant time,
      String comment,
      List<Change> changes) {
    Instant second = time.truncatedTo(ChronoUnit.SECONDS);
    LoggedChangeset unsealed =
        new LoggedChangeset(number, "", branch, author, second, comment, List.copyOf(changes));
    MessageDigest digest = Sha256.newDigest();
    digest.update((parentDigest + " " + number + "\n").getBytes(UTF_8));
    unsealed.bodyLines().forEach(line -> digest.update(line.getBytes(UTF_8)));
    return new LoggedChangeset(
        number, Sha256.hex(digest), branch, author, second, comment, unsealed.changes());
  }

  /** The lines below its heading in the log. Stored digests depend on every byte of these. */
  Stream<String> bodyLines() {
    return Stream.concat(
            Stream.of(
                "branch " + Words.quote(branch),
                "author " + Words.quote(author),
                "time " + time,
                "comment " + Words.quote(comment)),
            changes.stream().map(LoggedChangeset::line))
        .map(line -> "\t" + line + "\n");
  }

  private static String line(Change change) {
    return String.join(
        " ",
        change.kind().name().toLowerCase(Locale.ROOT),
        Long.toString(change.history()),
        change.sid().toString(),
        change.executable() ? "755" : "644",
        change.sha256(),
        Long.toString(change.size()),
        Words.quote(change.path()));
  }
}
