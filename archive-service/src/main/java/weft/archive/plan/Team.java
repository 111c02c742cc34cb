package weft.archive.plan;

import java.util.Optional;
import java.util.Set;
import weft.model.ProjectName;
import weft.protocol.archive.Plan;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;

/** The team's part of an archive. Archives hold it as they hold a project. */
public interface Team {
  /** Its digest covers what is reason for an archive. Empty if it cannot be had just now. */
  Optional<Project> head(Plan plan);

  /** {@code along} are the projects of the same archive. */
  Snapshot snapshot(Plan plan, Set<ProjectName> along);
}
