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
    @Nullable Source source,
    int files,
    List<Change> changes,
    boolean more) {
  /** The digest of a project that has no changeset yet. */
  public static final String NO_PARENT = "0".repeat(64);

  /** What a changeset says, apart from its place and its files. Its time is in whole seconds. */
  public record Heading(
      RefName branch,
      String author,
      Instant time,
      String comment,
      @Nullable Link link,
      @Nullable Source source) {
    public Heading {
      time = time.truncatedTo(ChronoUnit.SECONDS);
    }

    /** For a changeset that is made in Weft. */
    public Heading(
        RefName branch, String author, Instant time, String comment, @Nullable Link link) {
      this(branch, author, time, comment, link, null);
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
        heading.source,
        changes.size(),
        changes,
        false);
  }

  public Heading heading() {
    return new Heading(branch, author, time, comment, link, source);
  }

  public Changeset with(List<Change> listed, boolean cutShort) {
    return new Changeset(
        number, digest, branch, author, time, comment, link, source, files, listed, cutShort);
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

  /**
   * Where an imported changeset came from.
   *
   * @param revision git's commit id, or Subversion's revision as in r12
   * @param name in the first changeset of a branch, and in a tag's: what the source calls that
   */
  public record Source(String revision, @Nullable String name) {
    /** Whether a text is a revision, or the start of a commit id. */
    public static boolean isRevision(String text) {
      return text.matches("r[0-9]{1,18}|[0-9a-f]{7,64}");
    }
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
