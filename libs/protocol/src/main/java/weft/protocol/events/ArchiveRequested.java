package weft.protocol.events;

import java.util.UUID;
import weft.model.ProjectName;

/** A job has an open attempt. It only wakes agents: the claim decides who burns. */
public record ArchiveRequested(int version, ProjectName project, UUID job, long changeset)
    implements Event {
  @Override
  public String topic() {
    return "weft.archive";
  }

  @Override
  public String key() {
    return project.value();
  }
}
