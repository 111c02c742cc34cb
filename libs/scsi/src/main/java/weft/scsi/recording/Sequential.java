package weft.scsi.recording;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.TrackInformation;
import weft.scsi.command.Writes;

/**
 * DVD+R, its dual-layer kind and BD-R. No track is reserved, and a BD-R is not formatted, which
 * would cost room.
 */
final class Sequential extends OneTrack {
  private static final int LAYER_BOUNDARY = 0x20;

  private final TrackInformation track;
  private final OptionalLong boundary;

  Sequential(Device device, Medium medium, Session session, WriteSettings settings)
      throws IOException {
    super(device, medium, session, settings);
    track = device.queries().nextTrack(medium);
    boundary = layerBreak(track.free() / 2);
  }

  static int closeFunction(Medium medium, WriteSettings settings) {
    if (settings.has(WriteSettings.Option.MULTI)) {
      return Writes.CLOSE_SESSION;
    }
    return medium == Medium.BD_R ? Writes.FINALISE_BD : Writes.FINALISE_DVD_PLUS;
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
    if (boundary.isPresent()) {
      device.writes().sendLayerAddress(LAYER_BOUNDARY, boundary.getAsLong());
    }
    return start();
  }

  @Override
  public List<Step> afterRun() {
    Step flush = device.writes()::synchronizeCache;
    return settings.has(WriteSettings.Option.NO_CLOSE)
        ? List.of(flush)
        : List.of(flush, closing(Writes.CLOSE_TRACK));
  }

  @Override
  public List<Step> fixation() {
    return List.of(closing(closeFunction(medium, settings)));
  }
}
