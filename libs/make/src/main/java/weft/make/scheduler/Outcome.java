package weft.make.scheduler;

/** How a job or a build ended, from best to worst. Its number is the exit status. */
public enum Outcome {
  MADE(0),
  /** The answer to -q. */
  OUTDATED(1),
  FAILED(2);

  private final int status;

  Outcome(int status) {
    this.status = status;
  }

  public int status() {
    return status;
  }

  public Outcome or(Outcome other) {
    return other.status > status ? other : this;
  }
}
