package weft.protocol.accounts;

import java.util.regex.Pattern;
import weft.protocol.Problem;

/** {@code POST /api/v1/users}, for administrators, answers a {@link UserToken}. */
public record NewUser(String name) {
  // One word of ASCII, because it is a field of an s-file's delta line and an HTTP header.
  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9._-]{0,31}");

  public NewUser {
    if (!FORM.matcher(name).matches()) {
      throw Problem.Kind.INVALID.because(
          "'" + name + "' cannot be a user's name",
          "use up to 32 letters, digits, dots, dashes and underscores, not starting with a dot or dash");
    }
  }
}
