package weft.make.makefile;

/**
 * A macro's definition.
 *
 * @param value still to be expanded; in an immediate macro each dollar sign is doubled
 * @param immediate whether {@code ::=} made it, so that what is appended is expanded at once
 */
public record Macro(String value, boolean immediate, Origin origin, Location where) {
  /** A definition replaces one from the same or an earlier origin. */
  public enum Origin {
    BUILT_IN,
    ENVIRONMENT,
    MAKEFILE,
    OVERRIDING_ENVIRONMENT,
    COMMAND_LINE,
    READ_ONLY
  }

  /** A value that expands to exactly this text. */
  public static String literal(String text) {
    return text.replace("$", "$$");
  }

  /** This value with more words. */
  public String followedBy(String more) {
    return value.isEmpty() ? more : more.isEmpty() ? value : value + " " + more;
  }
}
