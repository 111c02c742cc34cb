package weft.protocol;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.regex.Pattern;

/** A project's name, which is safe in a URL, a file name and an event key. */
public record ProjectName(@JsonValue String value) implements Comparable<ProjectName> {
  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public ProjectName {
    if (!FORM.matcher(value).matches()) {
      throw Problem.Kind.INVALID.because(
          "'" + value + "' cannot be a project's name",
          "use up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit");
    }
  }

  @Override
  public int compareTo(ProjectName other) {
    return value.compareTo(other.value);
  }

  @Override
  public String toString() {
    return value;
  }
}
