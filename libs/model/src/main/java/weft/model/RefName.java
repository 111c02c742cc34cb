package weft.model;

import java.util.Locale;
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
    if (!isValid(value)) {
      throw new InvalidValueException(
          Reason.REF_NAME, "'" + value + "' cannot be the name of a branch or tag");
    }
  }

  public static boolean isValid(String text) {
    return FORM.matcher(text).matches()
        && !NUMBER_OR_DATE.matcher(text).matches()
        && !REFUSED_BY_GIT.matcher(text).find();
  }

  /** Two names clash if one of these is the other, or a folder above it. */
  public String folded() {
    return value.toLowerCase(Locale.ROOT);
  }

  /** Whether it is the trunk's, or one that a git export needs. */
  public boolean isReserved() {
    return folded().matches("(trunk|main|head|sccs-[^/]*)(/.*)?");
  }

  @Override
  public String toString() {
    return value;
  }
}
