package weft.history.projects;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.function.Supplier;
import weft.model.ProjectName;
import weft.protocol.FolderScope;
import weft.service.database.Database;
import weft.service.http.CurrentRequest;

/** Opens a project for the caller of the current request. */
@Singleton
public final class ProjectReaders {
  private final Database database;
  private final Supplier<FolderScope> readable;

  @Inject
  ProjectReaders(Database database, CurrentRequest current) {
    this(database, () -> current.rights().readable());
  }

  public ProjectReaders(Database database, Supplier<FolderScope> readable) {
    this.database = database;
    this.readable = readable;
  }

  public ProjectReader of(ProjectName project) {
    return new ProjectReader(database, project, readable.get());
  }
}
