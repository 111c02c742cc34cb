package weft.scsi;

/** A device's status byte, and the sense data that came with it. */
record Reply(int status, Sense sense) {
  private static final int CHECK_CONDITION = 0x02;
  private static final int BUSY = 0x08;

  static final Reply GOOD = new Reply(0, Sense.NONE);

  /** What the sender should do next. */
  enum Advice {
    DONE,
    WAIT,
    RETRY,
    FAIL
  }

  static Reply refused(Sense sense) {
    return new Reply(CHECK_CONDITION, sense);
  }

  Advice advice() {
    return switch (status) {
      case 0 -> Advice.DONE;
      case BUSY -> Advice.WAIT;
      case CHECK_CONDITION -> sense.advice();
      default -> Advice.FAIL;
    };
  }

  String describe() {
    return switch (status) {
      case BUSY -> "status BUSY";
      case CHECK_CONDITION -> "status CHECK CONDITION, sense " + sense.describe();
      default -> "status %02X".formatted(status);
    };
  }
}
