package weft.model;

import java.util.regex.Pattern;
import weft.model.InvalidValueException.Reason;

/** A project's name, which is safe in a URL, a file name and an event key. */
public record ProjectName(String value) implements Comparable<ProjectName> {
  private static final Pattern FORM = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  /** What archives call the team's part: accounts, locks, stashes and plans. No project has it. */
  public static final ProjectName TEAM = new ProjectName("_team");

  public ProjectName {
    if (!FORM.matcher(value).matches() && !value.equals("_team")) {
      throw new InvalidValueException(
          Reason.PROJECT_NAME, "'" + value + "' cannot be a project's name");
    }
  }

  public boolean isTeam() {
    return value.equals(TEAM.value);
  }

  /** For a name that a project is to get. */
  public ProjectName requireOrdinary() {
    if (isTeam()) {
      throw new InvalidValueException(
          Reason.PROJECT_NAME, "'" + value + "' cannot be a project's name");
    }
    return this;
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
