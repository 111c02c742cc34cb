package weft.history.projects;

import java.util.function.Function;
import weft.model.ProjectName;
import weft.protocol.FolderScope;
import weft.service.database.Database;

/** One project, as far as a user may read it. Each query takes a connection of its own. */
public record ProjectReader(Database database, ProjectName project, FolderScope readable) {
  public <T> T read(Function<ProjectTables, T> query) {
    return database.read(sql -> query.apply(new ProjectTables(sql, project, readable)));
  }

  public ChangesetLog log() {
    return new ChangesetLog(database, readable);
  }

  public Contents contents() {
    return new Contents(database, readable);
  }
}
