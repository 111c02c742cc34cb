package weft.protocol;

import weft.model.InvalidValueException;

/** A refusal in words that are fit for the user, on its way to an HTTP reply or a terminal. */
public final class ProblemException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Problem problem;

  public ProblemException(Problem problem) {
    super(problem.detail());
    this.problem = problem;
  }

  /** Adds the way out to a value's refusal. */
  public static ProblemException of(InvalidValueException invalid) {
    String hint =
        switch (invalid.reason()) {
          case PROJECT_NAME ->
              "use up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit";
          case REF_NAME ->
              "use up to 100 letters, digits, dots, dashes, underscores and slashes, as in release/1.0; not a whole number or a date";
          case SID -> "write it like 1.2, or like 1.2.1.3 on a branch";
          case PATH_OUTSIDE -> "give a path inside the project";
          case PATH_NOT_TEXT -> "rename the file";
          case PATH_EMPTY -> "give a file's path";
          case PATH_RESERVED -> "rename it";
          case PATH_TOO_LONG -> "shorten it";
          case POLICY -> "write patterns of files as *.ending or /folder/name";
        };
    return Problem.Kind.INVALID.because(String.valueOf(invalid.getMessage()), hint);
  }

  public Problem problem() {
    return problem;
  }

  public boolean is(Problem.Kind kind) {
    return problem.is(kind);
  }

  /** The same cause, with another way out. */
  public ProblemException withHint(String hint) {
    return new ProblemException(
        new Problem(
            problem().type(), problem().title(), problem().status(), problem().detail(), hint));
  }
}
