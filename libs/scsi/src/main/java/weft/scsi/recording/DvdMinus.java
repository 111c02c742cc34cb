package weft.scsi.recording;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import weft.scsi.command.Device;
import weft.scsi.command.DiscInformation;
import weft.scsi.command.Medium;
import weft.scsi.command.TrackInformation;
import weft.scsi.command.Writes;

/** DVD-R, its dual-layer kind and unformatted DVD-RW: at once, or incrementally. */
final class DvdMinus extends OneTrack {
  private static final int INCREMENTAL_FEATURE = 0x21;
  private static final int MANUAL_LAYER_JUMP = 0x23;
  private static final int PACKET_SECTORS = 16;
  private static final int INCREMENTAL_DATA = 5;

  private final boolean atOnce;
  private final TrackInformation track;
  private final OptionalLong jump;

  DvdMinus(Device device, Medium medium, Session session, WriteSettings settings)
      throws IOException {
    super(device, medium, session, settings);
    boolean multi = settings.has(WriteSettings.Option.MULTI);
    boolean fitsAtOnce =
        !multi
            && !settings.has(WriteSettings.Option.NO_FIX)
            && settings.layerBreak() == WriteSettings.NO_BREAK
            && content.track.sectors() != Track.UNKNOWN
            && device.queries().disc().status() == DiscInformation.Status.BLANK;
    boolean incremental =
        settings.layerBreak() != WriteSettings.NO_BREAK
            || device.queries().hasFeature(INCREMENTAL_FEATURE);
    atOnce = fitsAtOnce && (settings.mode() == WriteMode.SAO || !incremental);
    if (!atOnce && !incremental) {
      throw new IOException(
          "this "
              + medium.title()
              + " can only be written at once: one closed session of a known size; a DVD-RW takes more after blank=all");
    }
    if (multi && medium != Medium.DVD_R && medium != Medium.DVD_RW) {
      throw new IOException("a " + medium.title() + " takes one session only; leave out -multi");
    }
    parameters(device, settings, atOnce).send();
    track = device.queries().nextTrack(medium);
    jump = layerBreak(track.free() / 2);
  }

  static WriteParameters parameters(Device device, WriteSettings settings, boolean atOnce)
      throws IOException {
    int incremental =
        settings.layerBreak() == WriteSettings.NO_BREAK
            ? WriteParameters.PACKET
            : WriteParameters.LAYER_JUMP;
    WriteParameters parameters =
        new WriteParameters(
            device,
            settings,
            atOnce ? WriteParameters.SESSION_AT_ONCE : incremental,
            INCREMENTAL_DATA,
            SectorType.MODE1.blockType());
    if (!atOnce) {
      parameters.link(PACKET_SECTORS);
      parameters.fixedPackets(PACKET_SECTORS);
    }
    return parameters;
  }

  @Override
  public long start() {
    return track.next();
  }

  @Override
  public long room() {
    return track.free();
  }

  @Override
  public long open(Run run, OptionalLong next) throws IOException {
    if (atOnce) {
      device.writes().reserveTrack(content.sectors());
    }
    if (jump.isPresent()) {
      device.writes().sendLayerAddress(MANUAL_LAYER_JUMP, jump.getAsLong() - 1);
    }
    return start();
  }

  @Override
  public List<Step> afterRun() {
    if (atOnce) {
      return List.of();
    }
    Step flush = device.writes()::synchronizeCache;
    return settings.has(WriteSettings.Option.DUMMY) || settings.has(WriteSettings.Option.NO_CLOSE)
        ? List.of(flush)
        : List.of(flush, closing(Writes.CLOSE_TRACK));
  }

  @Override
  public List<Step> fixation() {
    return List.of(atOnce ? device.writes()::synchronizeCache : closing(Writes.CLOSE_SESSION));
  }
}
