package weft.protocol;

/** A refusal in words that are fit for the user, on its way to an HTTP reply or a terminal. */
public final class ProblemException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Problem problem;

  public ProblemException(Problem problem) {
    super(problem.detail());
    this.problem = problem;
  }

  public Problem problem() {
    return problem;
  }

  public boolean is(Problem.Kind kind) {
    return problem.is(kind);
  }
}
