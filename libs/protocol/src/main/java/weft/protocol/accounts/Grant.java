package weft.protocol.accounts;

import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;

/** A role on one project or, without one, on all, present and future. */
public record Grant(Role role, @Nullable ProjectName project) {
  /** As in "reader on app". */
  public String inWords() {
    return role.word() + " on " + (project == null ? "all projects" : project);
  }
}
