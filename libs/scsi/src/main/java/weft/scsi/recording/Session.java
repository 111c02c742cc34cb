package weft.scsi.recording;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to write.
 *
 * @param firstTrack its number on a blank CD
 * @param catalogue the 13 digits of the MCN
 * @param text CD-Text packs of 18 bytes, with no header; or empty
 * @param interactive the table of contents says CD-I
 */
public record Session(
    List<Track> tracks,
    int firstTrack,
    @Nullable String catalogue,
    ByteBuffer text,
    boolean interactive) {
  public static Session of(List<Track> tracks) {
    return new Session(tracks, 1, null, ByteBuffer.allocate(0), false);
  }

  boolean hasText() {
    return text.capacity() > 0;
  }

  /** As the write parameters and the table of contents have it. */
  int format() {
    if (interactive) {
      return 0x10;
    }
    return tracks.stream().anyMatch(track -> track.type().isXa()) ? 0x20 : 0;
  }
}
