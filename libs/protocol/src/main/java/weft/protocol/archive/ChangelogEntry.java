package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;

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
    List<Revision> files,
    @Nullable Integer moreFiles) {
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
        changeset.comment(),
        changeset.link(),
        changeset.changes().stream().map(Revision::of).toList(),
        changeset.more() ? changeset.files() - changeset.changes().size() : null);
  }

  public int fileCount() {
    return files.size() + (moreFiles == null ? 0 : moreFiles);
  }

  /** Its link, as in "tags changeset 4 as v1"; empty without one. */
  public String linkInWords() {
    if (link == null) {
      return "";
    }
    return switch (link.kind()) {
      case BRANCH -> "branches from " + link.name() + "@" + link.changeset();
      case TAG -> "tags changeset " + link.changeset() + " as " + link.name();
      case MERGE -> "merges " + link.name() + "@" + link.changeset();
    };
  }
}
