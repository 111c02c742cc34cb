package weft.model;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One changeset.
 *
 * @param comment as it was made, which is what the digest covers
 * @param correction the latest correction of the comment
 * @param mrs the modification requests that its check-in gave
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
    @Nullable Correction correction,
    List<String> mrs,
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
      @Nullable Source source,
      List<String> mrs) {
    public Heading {
      time = time.truncatedTo(ChronoUnit.SECONDS);
    }

    public Heading(
        RefName branch,
        String author,
        Instant time,
        String comment,
        @Nullable Link link,
        @Nullable Source source) {
      this(branch, author, time, comment, link, source, List.of());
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
        null,
        heading.mrs,
        changes.size(),
        changes,
        false);
  }

  public Heading heading() {
    return new Heading(branch, author, time, comment, link, source, mrs);
  }

  /** The comment as people should read it. */
  public String latestComment() {
    return correction == null ? comment : correction.comment();
  }

  /** A later changeset's new comment for this one. */
  public record Correction(long changeset, String comment) {}

  public Changeset with(List<Change> listed, boolean cutShort) {
    return new Changeset(
        number,
        digest,
        branch,
        author,
        time,
        comment,
        link,
        source,
        correction,
        mrs,
        files,
        listed,
        cutShort);
  }

  /**
   * {@code entry} is what the path holds now, or last held. {@code from} is a moved file's old
   * path.
   */
  public record Change(Kind kind, TreeEntry entry, @Nullable ProjectPath from) {
    /** What turns the one entry into the other. At least one must be there. */
    public static Change between(@Nullable TreeEntry before, @Nullable TreeEntry after) {
      if (after == null) {
        return new Change(Kind.DELETE, requireNonNull(before), null);
      }
      return before == null
          ? new Change(Kind.ADD, after, null)
          : before.path().equals(after.path())
              ? new Change(Kind.EDIT, after, null)
              : new Change(Kind.MOVE, after, before.path());
    }

    /** Whether it is only about a revision that is there already. */
    public boolean isRemark() {
      return kind == Kind.RULES || kind == Kind.PURGE;
    }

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
    /**
     * Nothing: the s-file's rules were changed, or the file may now differ from another branch's.
     */
    RULES,
    /** Nothing: that revision's content was replaced by a notice, which {@code entry} describes. */
    PURGE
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
  public record Link(LinkKind kind, RefName name, long changeset) {
    /** As in "tags changeset 4 as v1". */
    public String inWords() {
      return switch (kind) {
        case BRANCH -> "branches from " + name + "@" + changeset;
        case TAG -> "tags changeset " + changeset + " as " + name;
        case MERGE -> "merges " + name + "@" + changeset;
        case PICK -> "picks changeset " + changeset + " from " + name;
        case COMMENT -> "corrects the comment of changeset " + changeset;
        case CLOSE -> "closes " + name;
        case REOPEN -> "reopens " + name;
        case UNTAG -> "removes the tag " + name + " from changeset " + changeset;
        case DIVERGE -> "lets files differ from " + name;
      };
    }
  }

  /** What a link's name is. */
  public enum LinkKind {
    /** This changeset starts its branch, from the named one. */
    BRANCH,
    /** It gives its branch, as of that changeset, the named tag. */
    TAG,
    /** It merges the named branch. */
    MERGE,
    /** It applies that one changeset of the named branch. */
    PICK,
    /** Its comment replaces that of that changeset, which is on the named branch. */
    COMMENT,
    /** It closes its branch, which is the named one. */
    CLOSE,
    /** It opens that branch again. */
    REOPEN,
    /** It removes the named tag, which marked that changeset. */
    UNTAG,
    /** Its files go their own way on its branch and on the named one. */
    DIVERGE;

    /** Whether such a changeset can add, change, move and delete files. */
    public boolean changesFiles() {
      return this == MERGE || this == PICK;
    }
  }
}
