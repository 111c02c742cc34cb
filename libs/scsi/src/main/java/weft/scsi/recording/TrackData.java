package weft.scsi.recording;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import weft.scsi.command.Medium;

/** Reads a track's source as whole sectors, with the zeros that it needs after them. */
final class TrackData implements Closeable {
  static final int FOUR_SECONDS = 300;

  final Track track;
  final int number;
  final TrackDigests digests;

  private final int shortest;
  private final int multiple;
  private @Nullable InputStream in;
  private long fromSource;
  private long done;
  private volatile long bytesRead;

  TrackData(Track track, int number, Medium medium, int multiple) {
    this.track = track;
    this.number = number;
    this.multiple = multiple;
    shortest =
        medium.family() == Medium.Family.CD
                && !track.flags().contains(Track.Flag.SHORT)
                && track.subData() != Track.SubData.WHOLE
            ? FOUR_SECONDS + track.dataPregap()
            : 1;
    fromSource = track.sectors();
    digests = new TrackDigests(track.type());
  }

  /**
   * With its zeros and its data pregap. While the source's length is unknown, the least that it can
   * be.
   */
  long sectors() {
    return Math.ceilDiv(Math.max(shortest, Math.max(fromSource, 0) + track.padding()), multiple)
        * multiple;
  }

  long bytesRead() {
    return bytesRead;
  }

  Run asRun() {
    return new Run(this, track.sourceBytes(), multiple, this::read);
  }

  /** {@code block} must hold zeros. */
  int read(byte[] block, int count) throws IOException {
    int size = track.sourceBytes();
    int wanted = fromSource == Track.UNKNOWN ? count : Math.clamp(fromSource - done, 0, count);
    if (wanted > 0) {
      if (in == null) {
        in = new BufferedInputStream(track.source().open(), 1 << 15);
      }
      int bytes = in.readNBytes(block, 0, wanted * size);
      bytesRead = done * size + bytes;
      if (bytes < wanted * size) {
        endAt(done + Math.ceilDiv(bytes, size));
      }
    }
    int given = fromSource == Track.UNKNOWN ? count : (int) Math.min(count, sectors() - done);
    digests.add(block, given, size);
    done += given;
    if (fromSource != Track.UNKNOWN && done >= fromSource) {
      close();
    }
    return given;
  }

  private void endAt(long sectors) throws IOException {
    if (fromSource != Track.UNKNOWN && sectors < fromSource) {
      throw new IOException(
          "track "
              + number
              + ": its input ended after "
              + sectors
              + " of "
              + fromSource
              + " sectors");
    }
    if (sectors + track.padding() == 0) {
      throw new IOException("track " + number + ": its input is empty");
    }
    fromSource = sectors;
  }

  @Override
  public void close() throws IOException {
    if (in != null) {
      in.close();
    }
    in = null;
  }
}
