package weft.tools.cdrtools;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import weft.audio.Extent;
import weft.scsi.cd.SubChannel;
import weft.scsi.reading.CloneToc;
import weft.scsi.reading.DiscTrack;
import weft.scsi.reading.Form;
import weft.scsi.reading.FullToc;
import weft.scsi.recording.SectorType;
import weft.scsi.recording.Track;

/**
 * The tracks of a clone: IMAGE has every sector from 0 on with its sub-channel, and IMAGE.toc the
 * drive's full table of contents.
 */
final class CloneTracks {
  private static final int SECTOR = Form.CLONE.bytes();
  private static final int CD_I = 0x10;

  private CloneTracks() {}

  static void read(Path image, SessionDraft session) throws IOException {
    Path tocFile = CloneToc.beside(image);
    FullToc toc;
    try (InputStream in = Files.newInputStream(tocFile)) {
      toc = new FullToc(ByteBuffer.wrap(in.readNBytes(1 << 16)));
    }
    List<DiscTrack> tracks = toc.tracks(tocFile);
    if (tracks.isEmpty()) {
      throw new IOException(
          tocFile + ": it is not a CD's table of contents; `readcd -clone` makes one");
    }
    if (toc.leadOuts().size() > 1) {
      throw new IOException(
          tocFile + ": it has more than one session, and a clone can have only one");
    }
    long leadOut = tracks.getLast().sectors().end();
    if (Files.size(image) != leadOut * SECTOR) {
      throw new IOException(
          image
              + ": it is not the "
              + leadOut
              + " sectors of "
              + SECTOR
              + " bytes that its .toc says; read the whole disc with `readcd -clone`");
    }
    session.firstTrack = tracks.getFirst().number();
    session.interactive = toc.format() == CD_I;
    SectorType ofData = toc.format() == 0 ? SectorType.RAW_MODE1 : SectorType.RAW_MODE2;
    for (DiscTrack listed : tracks) {
      TrackDraft track = new TrackDraft(listed.isAudio() ? SectorType.AUDIO : ofData);
      long from = listed.number() == session.firstTrack ? 0 : listed.sectors().first();
      track.subData = Track.SubData.WHOLE;
      track.extents.add(
          new Extent(image, from * SECTOR, (listed.sectors().end() - from) * SECTOR, false));
      track.dataPregap = (int) (listed.sectors().first() - from);
      track.set(Track.Flag.COPY_PERMITTED, (listed.control() & SubChannel.COPY_PERMITTED) != 0);
      track.set(Track.Flag.PRE_EMPHASIS, (listed.control() & SubChannel.PRE_EMPHASIS) != 0);
      track.set(Track.Flag.FOUR_CHANNELS, (listed.control() & SubChannel.FOUR_CHANNELS) != 0);
      session.tracks.add(track);
    }
  }
}
