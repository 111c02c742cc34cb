package weft.protocol.events;

import weft.model.ProjectName;

/** Some of a project's locks were taken or freed. */
public record LocksChanged(int version, ProjectName project, int taken, int freed)
    implements Event {
  @Override
  public String topic() {
    return "weft.locks";
  }

  @Override
  public String key() {
    return project.value();
  }
}
