package weft.scsi.command;

import java.nio.ByteBuffer;

/**
 * What READ TRACK INFORMATION says. Addresses and sizes are in sectors.
 *
 * @param control as in the table of contents: bit 2 is set for data
 * @param next where the next write goes, if the track is {@code writable}
 */
public record TrackInformation(
    int number,
    int session,
    int control,
    int dataMode,
    boolean blank,
    boolean writable,
    int start,
    int next,
    int free,
    int size) {
  static TrackInformation of(ByteBuffer reply) {
    boolean isLong = reply.getChar(0) >= 32;
    return new TrackInformation(
        isLong ? DiscInformation.split(reply, 32, 2) : reply.get(2) & 0xFF,
        isLong ? DiscInformation.split(reply, 33, 3) : reply.get(3) & 0xFF,
        reply.get(5) & 0x0F,
        reply.get(6) & 0x0F,
        (reply.get(6) & 0x40) != 0,
        (reply.get(7) & 1) != 0,
        reply.getInt(8),
        reply.getInt(12),
        reply.getInt(16),
        reply.getInt(24));
  }
}
