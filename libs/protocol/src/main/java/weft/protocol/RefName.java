package weft.protocol;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.regex.Pattern;

/**
 * The name of a branch or tag. It cannot be taken for a changeset or a date, and git accepts it.
 */
public record RefName(@JsonValue String value) {
  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._/-]{0,99}");
  private static final Pattern NUMBER_OR_DATE = Pattern.compile("\\d+|\\d{4}[-/]\\d\\d?[-/]\\d.*");
  private static final Pattern REFUSED_BY_GIT = Pattern.compile("\\.\\.|/[/.]|[./]$|\\.lock(/|$)");

  public static final RefName TRUNK = new RefName("trunk");

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public RefName {
    if (!FORM.matcher(value).matches()
        || NUMBER_OR_DATE.matcher(value).matches()
        || REFUSED_BY_GIT.matcher(value).find()) {
      throw Problem.Kind.INVALID.because(
          "'" + value + "' cannot be the name of a branch or tag",
          "use up to 100 letters, digits, dots, dashes, underscores and slashes, as in release/1.0; not a whole number or a date");
    }
  }

  @Override
  public String toString() {
    return value;
  }
}
