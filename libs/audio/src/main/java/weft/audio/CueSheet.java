package weft.audio;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A CDRWIN CUE sheet, with each track's data found in its files. */
public record CueSheet(
    @Nullable String catalogue,
    @Nullable Path textFile,
    Map<CdText.Field, String> text,
    List<Track> tracks) {
  /** What a TRACK command says that its file holds. */
  public enum DataType {
    AUDIO(2352),
    CDG(2448),
    MODE1_2048(2048),
    MODE1_2352(2352),
    MODE2_2336(2336),
    MODE2_2352(2352),
    CDI_2336(2336),
    CDI_2352(2352);

    private final int bytes;

    DataType(int bytes) {
      this.bytes = bytes;
    }

    public int bytes() {
      return bytes;
    }
  }

  /** As FLAGS spells them, but for 4CH. */
  public enum Flag {
    DCP,
    FOUR_CHANNELS,
    PRE,
    SCMS
  }

  /**
   * One track. Lengths are in sectors.
   *
   * @param extents its data, from index 0 on; each is filled up to whole sectors
   * @param pregap and {@code postgap} are silence that is in no file
   * @param indexZero how much of the data comes before index 1
   * @param indices where index 2 and the later ones start, counted from index 1
   */
  public record Track(
      int number,
      DataType type,
      List<Extent> extents,
      int pregap,
      int indexZero,
      List<Integer> indices,
      int postgap,
      Set<Flag> flags,
      @Nullable String isrc,
      Map<CdText.Field, String> text) {}

  /**
   * A refusal gives the line. Files are looked for beside the sheet, and then in {@code directory}.
   */
  public static CueSheet read(Path file, Path directory) throws IOException {
    return new CueReader(file, directory).read();
  }
}
