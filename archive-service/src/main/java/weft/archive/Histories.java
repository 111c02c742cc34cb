package weft.archive;

import weft.protocol.history.Changeset;
import java.util.List;
import weft.protocol.history.Project;
import weft.protocol.ProjectName;
import weft.protocol.history.Snapshot;
import java.util.UUID;
/** History-service. Each call may throw a {@link ProblemException}. */
public interface Histories {
  List<Project> projects();

  Project project(ProjectName name);

  /** A page of the changesets above {@code number}, oldest first; empty at the end. */
  List<Changeset> changesetsAfter(ProjectName project, long number, int limit);

  Snapshot.Summary makeSnapshot(UUID id, ProjectName project);

  List<Snapshot.Summary> snapshots();

  void releaseSnapshot(UUID id);
}
