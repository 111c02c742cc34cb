package weft.make.process;

/** How a command ended. {@code signal} is 0 unless one killed it. */
public record Exit(int code, int signal) {
  static Exit of(int waitStatus) {
    return new Exit((waitStatus >> 8) & 0xff, waitStatus & 0x7f);
  }

  public boolean succeeded() {
    return code == 0 && signal == 0;
  }

  @Override
  public String toString() {
    return signal == 0 ? "exit status " + code : "signal " + signal;
  }
}
