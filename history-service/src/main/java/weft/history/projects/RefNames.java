package weft.history.projects;

import org.jdbi.v3.core.Handle;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;

/**
 * Which names a new branch or tag can take. A git export must be able to hold them side by side.
 */
final class RefNames {
  private RefNames() {}

  static void requireFree(Handle sql, ProjectName project, RefName name) {
    if (name.isReserved()) {
      throw Problem.Kind.CONFLICT.because(
          "the name " + name + " is reserved",
          "trunk, main, HEAD and sccs-* name the trunk and the branches of a git export; choose another");
    }
    String below = name.folded() + "/";
    String other =
        sql.select(
                "select name from ref where project = ? and (substr(lower(name) || '/', 1, ?) = ? or substr(?, 1, length(name) + 1) = lower(name) || '/') limit 1",
                project,
                below.length(),
                below,
                below)
            .mapTo(String.class)
            .findOne()
            .orElse(null);
    if (other != null) {
      throw Problem.Kind.CONFLICT.because(
          other.equals(name.value())
              ? "there is a branch or tag " + name + " already"
              : name + " is too like the branch or tag " + other,
          "choose another name");
    }
  }
}
