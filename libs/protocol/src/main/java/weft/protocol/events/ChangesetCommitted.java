package weft.protocol.events;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;

/** A project has reached a changeset. An import sends one, for its last, with no check-in id. */
public record ChangesetCommitted(
    int version, ProjectName project, long changeset, String digest, @Nullable UUID checkin)
    implements Event {
  @Override
  public String topic() {
    return "weft.changesets";
  }

  @Override
  public String key() {
    return project.value();
  }
}
