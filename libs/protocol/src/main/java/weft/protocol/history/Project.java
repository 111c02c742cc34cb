package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.FolderScope;

/**
 * A project and its newest changeset.
 *
 * @param folders those that the caller may read, unless that is the whole project
 * @param purged the last changeset that purged anything, if this one project was asked for
 */
public record Project(
    ProjectName name,
    long changeset,
    String digest,
    @Nullable List<ProjectPath> folders,
    @Nullable Long purged) {
  public Project(ProjectName name, long changeset, String digest) {
    this(name, changeset, digest, null, null);
  }

  public Project within(FolderScope readable) {
    return new Project(name, changeset, digest, readable.only(), purged);
  }

  public Project withLastPurge(@Nullable Long number) {
    return new Project(name, changeset, digest, folders, number);
  }
}
