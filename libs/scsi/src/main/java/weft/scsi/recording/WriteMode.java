package weft.scsi.recording;

/**
 * How a session is written. A DVD-R knows only at once, for {@link #SAO}, and incremental; other
 * media have one way.
 */
public enum WriteMode {
  TAO,
  PACKET,
  SAO,
  RAW16,
  RAW96P,
  RAW96R;

  public boolean isRaw() {
    return this == RAW16 || this == RAW96P || this == RAW96R;
  }
}
