package weft.protocol.accounts;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Who may use a route. A role is needed on the path's project or, if it names none, on all. */
public enum Access {
  ANYONE(null),
  /** The route itself keeps to what the caller may see. */
  SIGNED_IN(null),
  READER(Role.READER),
  WRITER(Role.WRITER),
  OPERATOR(Role.OPERATOR),
  ADMINISTRATOR(Role.ADMINISTRATOR);

  private final @Nullable Role role;

  Access(@Nullable Role role) {
    this.role = role;
  }

  public Optional<Role> role() {
    return Optional.ofNullable(role);
  }
}
