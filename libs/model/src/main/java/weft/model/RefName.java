package weft.model;

import java.util.regex.Pattern;
import weft.model.InvalidValueException.Reason;

/**
 * The name of a branch or tag. It cannot be taken for a changeset or a date, and git accepts it.
 */
public record RefName(String value) {
  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._/-]{0,99}");
  private static final Pattern NUMBER_OR_DATE = Pattern.compile("\\d+|\\d{4}[-/]\\d\\d?[-/]\\d.*");
  private static final Pattern REFUSED_BY_GIT = Pattern.compile("\\.\\.|/[/.]|[./]$|\\.lock(/|$)");

  public static final RefName TRUNK = new RefName("trunk");

  public RefName {
    if (!FORM.matcher(value).matches()
        || NUMBER_OR_DATE.matcher(value).matches()
        || REFUSED_BY_GIT.matcher(value).find()) {
      throw new InvalidValueException(
          Reason.REF_NAME, "'" + value + "' cannot be the name of a branch or tag");
    }
  }

  @Override
  public String toString() {
    return value;
  }
}
