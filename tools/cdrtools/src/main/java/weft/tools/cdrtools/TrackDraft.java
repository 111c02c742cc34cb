package weft.tools.cdrtools;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.audio.CdText;
import weft.audio.Extent;
import weft.scsi.cd.SubChannel;
import weft.scsi.recording.SectorType;
import weft.scsi.recording.Track;

/** A track, while options and descriptions still add to it. Lengths are as in {@link Track}. */
final class TrackDraft {
  final SectorType type;
  final List<Extent> extents = new ArrayList<>();
  final Set<Track.Flag> flags = EnumSet.noneOf(Track.Flag.class);
  final Map<CdText.Field, String> text = new EnumMap<>(CdText.Field.class);
  Track.SubData subData = Track.SubData.NONE;
  int silentPregap;
  int dataPregap;
  int overlap;
  List<Integer> indices = List.of();
  long padding;
  @Nullable String isrc;

  TrackDraft(SectorType type) {
    this.type = type;
  }

  void set(Track.Flag flag, boolean on) {
    if (on) {
      flags.add(flag);
    } else {
      flags.remove(flag);
    }
  }

  Track finish(Inputs inputs) {
    int bytes = type.bytes() + (subData == Track.SubData.NONE ? 0 : SubChannel.BYTES);
    return new Track(
        type,
        subData,
        inputs.source(extents, bytes),
        Inputs.sectors(extents, bytes),
        silentPregap,
        dataPregap,
        overlap,
        indices,
        padding,
        flags,
        isrc);
  }
}
