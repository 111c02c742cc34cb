package weft.model;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One changeset.
 *
 * @param files how many changes it has
 * @param changes in order. In a log that was narrowed to a path, only those of that path
 * @param more {@code changes} was cut short, because it would be too long for one reply
 */
public record Changeset(
    long number,
    String digest,
    RefName branch,
    String author,
    Instant time,
    String comment,
    @Nullable Link link,
    int files,
    List<Change> changes,
    boolean more) {
  /** The digest of a project that has no changeset yet. */
  public static final String NO_PARENT = "0".repeat(64);

  /** What a changeset says, apart from its place and its files. Its time is in whole seconds. */
  public record Heading(
      RefName branch, String author, Instant time, String comment, @Nullable Link link) {
    public Heading {
      time = time.truncatedTo(ChronoUnit.SECONDS);
    }
  }

  public static Changeset of(long number, String digest, Heading heading, List<Change> changes) {
    return new Changeset(
        number,
        digest,
        heading.branch,
        heading.author,
        heading.time,
        heading.comment,
        heading.link,
        changes.size(),
        changes,
        false);
  }

  public Heading heading() {
    return new Heading(branch, author, time, comment, link);
  }

  public Changeset with(List<Change> listed, boolean cutShort) {
    return new Changeset(
        number, digest, branch, author, time, comment, link, files, listed, cutShort);
  }

  /**
   * {@code entry} is what the path holds now, or last held. {@code from} is a moved file's old
   * path.
   */
  public record Change(Kind kind, TreeEntry entry, @Nullable ProjectPath from) {
    /** Whether its branch holds {@code entry} afterwards. */
    public boolean fillsPath() {
      return kind == Kind.ADD || kind == Kind.EDIT || kind == Kind.MOVE;
    }
  }

  /** What a change did to its branch. */
  public enum Kind {
    ADD,
    EDIT,
    MOVE,
    DELETE,
    /** Nothing: it is an imported delta that never was the trunk's tip, such as a branch delta. */
    ASIDE,
    /** Nothing: an administrator changed the s-file's rules. */
    RULES
  }

  /** How this changeset refers to an earlier one. */
  public record Link(LinkKind kind, RefName name, long changeset) {}

  /** What a link's name is. */
  public enum LinkKind {
    /** This changeset starts its branch, from the named one. */
    BRANCH,
    /** It gives its branch, as of that changeset, the named tag. */
    TAG,
    /** It merges the named branch. */
    MERGE
  }
}
