package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.model.Sid;

/** A changeset as the log spells it. Its digest covers that spelling and its parent's digest. */
public record LoggedChangeset(
    long number,
    String digest,
    String branch,
    String author,
    Instant time,
    String comment,
    @Nullable Link link,
    List<Change> changes) {
  /** The digest of a project that has no changeset yet. */
  public static final String NO_PARENT = "0".repeat(64);

  public static final String TRUNK = "trunk";

  /** What a change does to its branch. */
  public enum Kind {
    ADD,
    EDIT,
    MOVE,
    DELETE,
    /** Nothing: an imported delta that never was the tip. */
    ASIDE,
    /** Nothing: the s-file's rules were changed. */
    RULES
  }

  /** What kind of file a path holds. */
  public enum Mode {
    FILE("644"),
    EXECUTABLE("755"),
    SYMLINK("link");

    final String word;

    Mode(String word) {
      this.word = word;
    }
  }

  /** {@code sha256} and {@code size} are those of the content. Only a move has {@code from}. */
  public record Change(
      Kind kind,
      String path,
      long history,
      Sid sid,
      Mode mode,
      String sha256,
      long size,
      @Nullable String from) {}

  /** How a changeset refers to an earlier one. */
  public record Link(LinkKind kind, String name, long changeset) {}

  /** What a link's name is. */
  public enum LinkKind {
    /** The branch from which this changeset starts its own. */
    BRANCH,
    /** A new tag on this changeset's branch. */
    TAG,
    /** The branch that this changeset merges. */
    MERGE;

    String word() {
      return this == BRANCH ? "from" : name().toLowerCase(Locale.ROOT);
    }
  }

  /** The same changeset, with the digest that it has after its parent's. */
  public LoggedChangeset after(String parentDigest) {
    MessageDigest sum = Sha256.newDigest();
    sum.update((parentDigest + " " + number + "\n").getBytes(UTF_8));
    bodyLines().forEach(line -> sum.update(line.getBytes(UTF_8)));
    return new LoggedChangeset(
        number, Sha256.hex(sum), branch, author, time, comment, link, changes);
  }

  public LoggedChangeset {
    time = time.truncatedTo(ChronoUnit.SECONDS);
    changes = List.copyOf(changes);
  }

  /** The lines below its heading in the log. Stored digests depend on every byte of these. */
  Stream<String> bodyLines() {
    List<String> head =
        new ArrayList<>(
            List.of(
                "branch " + Words.quote(branch),
                "author " + Words.quote(author),
                "time " + time,
                "comment " + Words.quote(comment)));
    if (link != null) {
      head.add(link.kind().word() + " " + Words.quote(link.name()) + " " + link.changeset());
    }
    return Stream.concat(head.stream(), changes.stream().map(LoggedChangeset::line))
        .map(line -> "\t" + line + "\n");
  }

  private static String line(Change change) {
    String line =
        String.join(
            " ",
            change.kind().name().toLowerCase(Locale.ROOT),
            Long.toString(change.history()),
            change.sid().toString(),
            change.mode().word,
            change.sha256(),
            Long.toString(change.size()),
            Words.quote(change.path()));
    return change.from() == null ? line : line + " " + Words.quote(change.from());
  }
}
