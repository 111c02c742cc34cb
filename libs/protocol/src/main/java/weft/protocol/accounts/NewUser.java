package weft.protocol.accounts;

import static java.util.Objects.requireNonNullElse;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Problem;

/**
 * A user to be created.
 *
 * @param role by default, writer
 * @param project by default, all
 * @param path a folder of the project; by default, all of it
 */
public record NewUser(
    String name, @Nullable Role role, @Nullable ProjectName project, @Nullable ProjectPath path) {
  // One word of ASCII, because it is a field of an s-file's delta line and an HTTP header.
  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9._-]{0,31}");

  public NewUser {
    requireName(name);
  }

  /** A writer on all projects. */
  public NewUser(String name) {
    this(name, null, null);
  }

  public NewUser(String name, @Nullable Role role, @Nullable ProjectName project) {
    this(name, role, project, null);
  }

  public Grant grant() {
    return new Grant(requireNonNullElse(role, Role.WRITER), project, path);
  }

  public static void requireName(String name) {
    if (!FORM.matcher(name).matches()) {
      throw Problem.Kind.INVALID.because(
          "'" + name + "' cannot be a user's name",
          "use up to 32 letters, digits, dots, dashes and underscores, not starting with a dot or dash");
    }
  }
}
