package weft.protocol.accounts;

import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Problem;

/** A role on a folder, on one project or, without one, on all, present and future. */
public record Grant(Role role, @Nullable ProjectName project, @Nullable ProjectPath path) {
  public Grant {
    if (path != null && project == null) {
      throw Problem.Kind.INVALID.because(
          "a role on a folder needs a project", "name the project that has " + path);
    }
    if (path != null && role.compareTo(Role.WRITER) > 0) {
      throw Problem.Kind.INVALID.because(
          "the role " + role.word() + " cannot be given on a folder",
          "give reader or writer there");
    }
  }

  public Grant(Role role, @Nullable ProjectName project) {
    this(role, project, null);
  }

  /** As in "reader on app". */
  public String inWords() {
    return role.word() + " on " + place(project, path);
  }

  public static String place(@Nullable ProjectName project, @Nullable ProjectPath path) {
    return project == null
        ? "all projects"
        : path == null ? project.value() : path + " in " + project;
  }
}
