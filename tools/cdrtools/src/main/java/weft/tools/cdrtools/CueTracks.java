package weft.tools.cdrtools;

import weft.audio.CueSheet;
import weft.audio.Extent;
import weft.scsi.recording.SectorType;
import weft.scsi.recording.Track;

/** The tracks of a CUE sheet. */
final class CueTracks {
  private CueTracks() {}

  /** With {@code lowByteFirst}, all audio is that way, whatever the sheet says. */
  static void read(CueSheet sheet, boolean lowByteFirst, SessionDraft session) {
    session.catalogue = sheet.catalogue();
    session.textFile = sheet.textFile();
    session.text.putAll(sheet.text());
    session.firstTrack = sheet.tracks().getFirst().number();
    session.interactive =
        sheet.tracks().stream()
            .anyMatch(
                track ->
                    track.type() == CueSheet.DataType.CDI_2336
                        || track.type() == CueSheet.DataType.CDI_2352);
    sheet.tracks().forEach(track -> session.tracks.add(draftOf(track)));
    session.tracks.forEach(
        track ->
            track.extents.replaceAll(
                extent ->
                    new Extent(
                        extent.file(),
                        extent.offset(),
                        extent.length(),
                        extent.bigEndian() && !lowByteFirst)));
  }

  private static TrackDraft draftOf(CueSheet.Track track) {
    TrackDraft draft =
        new TrackDraft(
            switch (track.type()) {
              case AUDIO, CDG -> SectorType.AUDIO;
              case MODE1_2048 -> SectorType.MODE1;
              case MODE1_2352 -> SectorType.RAW_MODE1;
              case MODE2_2336, CDI_2336 -> SectorType.XA_WHOLE;
              case MODE2_2352, CDI_2352 -> SectorType.RAW_MODE2;
            });
    draft.subData =
        track.type() == CueSheet.DataType.CDG ? Track.SubData.GRAPHICS : Track.SubData.NONE;
    draft.extents.addAll(track.extents());
    draft.silentPregap = track.pregap();
    draft.dataPregap = track.indexZero();
    draft.indices = track.indices();
    draft.padding = track.postgap();
    draft.isrc = track.isrc();
    draft.text.putAll(track.text());
    track
        .flags()
        .forEach(
            flag ->
                draft.flags.add(
                    switch (flag) {
                      case DCP -> Track.Flag.COPY_PERMITTED;
                      case FOUR_CHANNELS -> Track.Flag.FOUR_CHANNELS;
                      case PRE -> Track.Flag.PRE_EMPHASIS;
                      case SCMS -> Track.Flag.SCMS;
                    }));
    return draft;
  }
}
