package weft.history.large;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.model.ProjectName;
import weft.service.database.Database;

/**
 * Deletes the rows of chunks that were sent and never checked in. Their objects are then garbage.
 */
@Singleton
public final class UnusedUploads {
  private final Database database;
  private final Duration kept;

  public UnusedUploads(
      Database database,
      @ConfigProperty(name = "weft.uploads.kept", defaultValue = "3d") Duration kept) {
    this.database = database;
    this.kept = kept;
  }

  /** An import keeps its project's for as long as it runs. */
  public void expire(Instant now) {
    UploadProofs.expire(database, now.minus(kept));
    for (String project :
        database.read(
            sql ->
                sql.select(
                        "select distinct project from pack where project not in (select project from import_session)")
                    .mapTo(String.class)
                    .list())) {
      new ChunkTables(database, new ProjectName(project)).expire(now.minus(kept));
    }
  }
}
