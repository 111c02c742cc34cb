package weft.scsi.command;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * What READ DISC INFORMATION says.
 *
 * @param lastSession 0 for empty, 1 for incomplete, 2 for damaged, 3 for complete
 * @param backgroundFormat of a DVD+RW: 0 for none, 1 for stopped, 2 for running, 3 for complete
 * @param type of a CD: 0, 0x10 for CD-I or 0x20 for XA
 */
public record DiscInformation(
    Status status,
    int lastSession,
    boolean erasable,
    int firstTrack,
    int sessions,
    int firstTrackOfLastSession,
    int lastTrack,
    int backgroundFormat,
    int type,
    boolean unrestricted) {
  /** In the order of their codes. */
  public enum Status {
    BLANK,
    APPENDABLE,
    CLOSED,
    RANDOM_ACCESS
  }

  static DiscInformation of(ByteBuffer reply) {
    int state = reply.get(2);
    return new DiscInformation(
        List.of(Status.values()).get(state & 3),
        state >> 2 & 3,
        (state & 0x10) != 0,
        reply.get(3) & 0xFF,
        split(reply, 9, 4),
        split(reply, 10, 5),
        split(reply, 11, 6),
        reply.get(7) & 3,
        reply.get(8) & 0xFF,
        (reply.get(7) & 0x20) != 0);
  }

  static int split(ByteBuffer reply, int high, int low) {
    return (reply.get(high) & 0xFF) << 8 | (reply.get(low) & 0xFF);
  }
}
