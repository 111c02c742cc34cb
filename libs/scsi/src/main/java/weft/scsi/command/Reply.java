package weft.scsi.command;

/**
 * A device's status byte, and the sense data that came with it.
 *
 * @param missing how many of the request's bytes were not transferred
 */
public record Reply(int status, Sense sense, int missing) {
  private static final int CHECK_CONDITION = 0x02;
  private static final int BUSY = 0x08;

  public static final Reply GOOD = new Reply(0, Sense.NONE, 0);

  /** What the sender should do next. */
  public enum Advice {
    DONE,
    WAIT,
    RETRY,
    FAIL
  }

  public static Reply refused(Sense sense) {
    return new Reply(CHECK_CONDITION, sense, 0);
  }

  public Reply withMissing(int bytes) {
    return new Reply(status, sense, bytes);
  }

  /** The device reported no failure, and moved fewer bytes than there was room for. */
  public boolean isShort() {
    return missing > 0 && advice() == Advice.DONE;
  }

  public Advice advice() {
    return switch (status) {
      case 0 -> Advice.DONE;
      case BUSY -> Advice.WAIT;
      case CHECK_CONDITION -> sense.advice();
      default -> Advice.FAIL;
    };
  }

  public String title() {
    return switch (status) {
      case 0 -> "GOOD";
      case BUSY -> "BUSY";
      case CHECK_CONDITION -> "CHECK CONDITION";
      default -> "%02X".formatted(status);
    };
  }

  public String describe() {
    return "status "
        + title()
        + (status == CHECK_CONDITION ? ", sense " + sense.describe() : "")
        + (isShort() ? ", with " + missing + " bytes missing" : "");
  }
}
