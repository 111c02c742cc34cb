package weft.audio;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A track of a CUE sheet, while its commands are being read. */
final class CueTrackDraft {
  final int number;
  final CueSheet.DataType type;
  final Set<CueSheet.Flag> flags = EnumSet.noneOf(CueSheet.Flag.class);
  final Map<CdText.Field, String> text = new EnumMap<>(CdText.Field.class);
  final Set<String> given = new HashSet<>();
  int pregap;
  int postgap;
  @Nullable String isrc;

  private final List<Extent> extents = new ArrayList<>();

  /** Where each index starts, in sectors of the track's data. */
  private final NavigableMap<Integer, Integer> starts = new TreeMap<>();

  private int sectors;

  CueTrackDraft(int number, CueSheet.DataType type) {
    this.number = number;
    this.type = type;
  }

  /** -1 before the first. */
  int lastIndex() {
    return starts.isEmpty() ? -1 : starts.lastKey();
  }

  void startIndex(int index) {
    starts.put(index, sectors);
  }

  /** Only audio has a byte order. */
  void add(Extent extent) {
    if (extent.length() > 0) {
      extents.add(
          new Extent(
              extent.file(),
              extent.offset(),
              extent.length(),
              extent.bigEndian() && type == CueSheet.DataType.AUDIO));
      sectors += (int) Math.ceilDiv(extent.length(), type.bytes());
    }
  }

  boolean isWhole() {
    return lastIndex() >= 1 && sectors > starts.lastEntry().getValue();
  }

  CueSheet.Track finish() {
    int start = requireNonNull(starts.get(1));
    return new CueSheet.Track(
        number,
        type,
        extents,
        pregap,
        start,
        starts.tailMap(2).values().stream().map(sector -> sector - start).toList(),
        postgap,
        flags,
        isrc,
        text);
  }
}
