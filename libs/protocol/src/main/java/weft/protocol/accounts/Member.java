package weft.protocol.accounts;

import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;

/** A user's role on all projects, on one, or on that folder of one. */
public record Member(String user, Role role, @Nullable ProjectPath path) {
  public Member(String user, Role role) {
    this(user, role, null);
  }
}
