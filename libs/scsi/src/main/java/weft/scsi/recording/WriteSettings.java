package weft.scsi.recording;

import java.util.Set;

/**
 * How to write.
 *
 * @param transferBytes the most that one command carries
 * @param fifoBytes how much is read ahead
 * @param packetSectors for packets of one size; else 0
 * @param layerBreak the sectors of layer 0; 0 for half of the data, {@link #NO_BREAK} for the
 *     disc's own
 */
public record WriteSettings(
    WriteMode mode,
    Set<Option> options,
    int transferBytes,
    long fifoBytes,
    int packetSectors,
    long layerBreak) {
  public static final long NO_BREAK = -1;

  /** What differs from a plain burn that closes the disc. */
  public enum Option {
    MULTI,
    DUMMY,
    BURN_FREE,
    NO_FIX,
    NO_CLOSE,
    OVERBURN,
    IGNORE_SIZE,
    IMMEDIATE
  }

  public boolean has(Option option) {
    return options.contains(option);
  }
}
