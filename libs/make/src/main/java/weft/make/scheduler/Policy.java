package weft.make.scheduler;

import java.util.OptionalLong;

/**
 * How a build goes about its jobs.
 *
 * @param shuffle the seed that orders prerequisites, if they are not taken as written
 * @param host what labels the output of parallel jobs; empty for no labels
 */
public record Policy(
    Mode mode,
    boolean keepGoing,
    boolean ignoreErrors,
    boolean silent,
    boolean explain,
    OptionalLong shuffle,
    String host) {

  /** What becomes of an outdated target. */
  public enum Mode {
    RUN,
    PRINT,
    QUESTION,
    TOUCH;

    public boolean pretends() {
      return this == PRINT || this == QUESTION;
    }
  }
}
