package weft.scsi.recording;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.scsi.cd.SubChannel;

/**
 * One track to write. Lengths are in sectors. The two seconds before a session's first track are
 * always there, and are in neither pregap.
 *
 * @param sectors how many the source holds, with {@code dataPregap}; a short last one is filled
 *     with zeros. {@link #UNKNOWN} reads it to its end
 * @param silentPregap zeros before the source's sectors, in index 0
 * @param dataPregap how many of the source's first sectors are in index 0
 * @param overlap how many of the previous track's last sectors are this one's index 0, as far as
 *     that track can spare them
 * @param indices where index 2 and the later ones start, counted from index 1
 * @param padding zeros after the source's sectors
 * @param isrc five capitals or digits, and seven digits
 */
public record Track(
    SectorType type,
    SubData subData,
    Source source,
    long sectors,
    int silentPregap,
    int dataPregap,
    int overlap,
    List<Integer> indices,
    long padding,
    Set<Flag> flags,
    @Nullable String isrc) {
  public static final long UNKNOWN = -1;

  /** Is opened once, on the thread that fills the FIFO, and in the order of the tracks. */
  @FunctionalInterface
  public interface Source {
    InputStream open() throws IOException;
  }

  /** What the source holds of the sub-channel, in 96 more bytes after each sector. */
  public enum SubData {
    NONE,
    /** R to W, as of CD+G. */
    GRAPHICS,
    /** All of it, as of a clone, whose sectors are written as they are. */
    WHOLE
  }

  /** What is special about a track. */
  public enum Flag {
    PRE_EMPHASIS,
    COPY_PERMITTED,
    FOUR_CHANNELS,
    /** It is a copy already, and may not be copied again. */
    SCMS,
    /** It is not filled up to four seconds. */
    SHORT
  }

  /** A plain data track. */
  public static Track data(Source source, long sectors) {
    return new Track(
        SectorType.MODE1, SubData.NONE, source, sectors, 0, 0, 0, List.of(), 0, Set.of(), null);
  }

  /** The bytes of each sector in the source. */
  public int sourceBytes() {
    return type.bytes() + (subData == SubData.NONE ? 0 : SubChannel.BYTES);
  }

  int control() {
    int copy = flags.contains(Flag.COPY_PERMITTED) ? SubChannel.COPY_PERMITTED : 0;
    return type != SectorType.AUDIO
        ? SubChannel.DATA | copy
        : copy
            | (flags.contains(Flag.PRE_EMPHASIS) ? SubChannel.PRE_EMPHASIS : 0)
            | (flags.contains(Flag.FOUR_CHANNELS) ? SubChannel.FOUR_CHANNELS : 0);
  }
}
