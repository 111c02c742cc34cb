package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.protocol.EmptyIfAbsent;

/**
 * A changeset as the changelog keeps it. {@code moreFiles} counts any that are too many for {@code
 * files}.
 */
public record ChangelogEntry(
    long changeset,
    RefName branch,
    String author,
    Instant time,
    String comment,
    Changeset.@Nullable Link link,
    @EmptyIfAbsent List<String> mrs,
    List<Revision> files,
    @Nullable Integer moreFiles) {
  private static final int BRIEF = 10;

  /**
   * A file, and the SID that it holds now or last held. {@code from} is a moved file's old path.
   */
  public record Revision(
      ProjectPath path, Sid sid, Changeset.Kind kind, @Nullable ProjectPath from) {
    public static Revision of(Changeset.Change change) {
      return new Revision(
          change.entry().path(), change.entry().sid(), change.kind(), change.from());
    }
  }

  public static ChangelogEntry of(Changeset changeset) {
    return new ChangelogEntry(
        changeset.number(),
        changeset.branch(),
        changeset.author(),
        changeset.time(),
        changeset.latestComment(),
        changeset.link(),
        changeset.mrs(),
        changeset.changes().stream().map(Revision::of).toList(),
        changeset.more() ? changeset.files() - changeset.changes().size() : null);
  }

  /** Whether it has only imported deltas that never were the trunk's tip. */
  public boolean onlyAside() {
    return !files.isEmpty()
        && moreFiles == null
        && files.stream().allMatch(file -> file.kind == Changeset.Kind.ASIDE);
  }

  public int fileCount() {
    return files.size() + (moreFiles == null ? 0 : moreFiles);
  }

  /** Its link, as in "tags changeset 4 as v1"; empty without one. */
  public String linkInWords() {
    return link == null ? "" : link.inWords();
  }

  public ChangelogEntry withComment(String corrected) {
    return new ChangelogEntry(
        changeset, branch, author, time, corrected, link, mrs, files, moreFiles);
  }

  /** With only the first ten files listed. */
  public ChangelogEntry brief() {
    return files.size() <= BRIEF
        ? this
        : new ChangelogEntry(
            changeset,
            branch,
            author,
            time,
            comment,
            link,
            mrs,
            files.subList(0, BRIEF),
            fileCount() - BRIEF);
  }
}
