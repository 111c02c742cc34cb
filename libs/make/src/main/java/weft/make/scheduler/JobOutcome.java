package weft.make.scheduler;

/** How a job or a build ended, from best to worst. Its number is the exit status. */
public enum JobOutcome {
  MADE(0),
  /** The answer to -q. */
  OUTDATED(1),
  FAILED(2);

  private final int status;

  JobOutcome(int status) {
    this.status = status;
  }

  public int status() {
    return status;
  }

  public JobOutcome or(JobOutcome other) {
    return other.status > status ? other : this;
  }
}
