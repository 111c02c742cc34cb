package weft.scsi.recording;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;
import weft.scsi.command.TrackInformation;
import weft.scsi.command.Writes;

/** A CD, track by track. The drive makes the gaps and the table of contents. In packet mode too. */
final class CdTrackAtOnce implements WriteStrategy {
  /** Two of run-out, and the pause before the next track. */
  private static final int BETWEEN_TRACKS = 152;

  private final Device device;
  private final Session session;
  private final WriteSettings settings;
  private final TrackInformation first;
  private final List<TrackData> tracks = new ArrayList<>();

  CdTrackAtOnce(Device device, Medium medium, Session session, WriteSettings settings)
      throws IOException {
    this.device = device;
    this.session = session;
    this.settings = settings;
    if (session.hasText()
        || session.firstTrack() != 1
        || session.tracks().stream()
            .anyMatch(
                track ->
                    track.type().blockType() < 0
                        || track.subData() != Track.SubData.NONE
                        || track.dataPregap() > 0
                        || !track.indices().isEmpty())) {
      throw new IOException(
          "CD-Text, indices, pregaps with data, raw sectors and a first track other than 1 need a session at once; use -sao or -raw");
    }
    if (settings.packetSectors() * Device.SECTOR > device.largestTransfer()) {
      throw new IOException("a packet of that size is more than this drive takes at a time");
    }
    if (settings.mode() == WriteMode.PACKET
        && session.tracks().stream().anyMatch(track -> track.type() == SectorType.AUDIO)) {
      throw new IOException("audio cannot be written in packets; use -tao or -sao");
    }
    first = nextTrack(device, settings);
    for (Track track : session.tracks()) {
      tracks.add(
          new TrackData(
              track,
              first.number() + tracks.size(),
              medium,
              Math.max(1, settings.packetSectors())));
      parameters(track).send();
    }
  }

  /** What the drive says of the next track depends on its write parameters. */
  static TrackInformation nextTrack(Device device, WriteSettings settings) throws IOException {
    new WriteParameters(
            device,
            settings,
            WriteParameters.TRACK_AT_ONCE,
            SubChannel.DATA,
            SectorType.MODE1.blockType())
        .send();
    return device.queries().track(Queries.NEXT_TRACK);
  }

  @Override
  public List<TrackData> tracks() {
    return tracks;
  }

  @Override
  public List<Run> runs() {
    return tracks.stream().map(TrackData::asRun).toList();
  }

  @Override
  public long start() {
    return first.next();
  }

  @Override
  public long room() {
    return first.free();
  }

  @Override
  public long needed() {
    return WriteStrategy.super.needed() + (long) BETWEEN_TRACKS * (tracks.size() - 1);
  }

  @Override
  public long open(Run run, OptionalLong next) throws IOException {
    parameters(requireNonNull(run.track()).track).send();
    return device.queries().track(Queries.NEXT_TRACK).next();
  }

  /** Emptying the buffer ends a track at once, but only a packet of a packet track. */
  @Override
  public List<Step> afterRun() {
    Writes writes = device.writes();
    return settings.mode() == WriteMode.TAO
            || settings.has(WriteSettings.Option.NO_CLOSE)
            || settings.has(WriteSettings.Option.DUMMY)
        ? List.of(writes::synchronizeCache)
        : List.of(
            writes::synchronizeCache,
            () ->
                writes.close(
                    Writes.CLOSE_TRACK,
                    Queries.NEXT_TRACK,
                    settings.has(WriteSettings.Option.IMMEDIATE)));
  }

  @Override
  public List<Step> fixation() {
    return List.of(
        () ->
            device
                .writes()
                .close(Writes.CLOSE_SESSION, 0, settings.has(WriteSettings.Option.IMMEDIATE)));
  }

  private WriteParameters parameters(Track track) throws IOException {
    boolean packets = settings.mode() == WriteMode.PACKET;
    WriteParameters parameters =
        new WriteParameters(
            device,
            settings,
            packets ? WriteParameters.PACKET : WriteParameters.TRACK_AT_ONCE,
            track.control() | (packets ? 1 : 0),
            track.type().blockType());
    parameters.format(session.format());
    parameters.catalogue(session.catalogue());
    parameters.isrc(track.isrc());
    if (settings.packetSectors() > 0) {
      parameters.fixedPackets(settings.packetSectors());
    }
    if (track.flags().contains(Track.Flag.SCMS)) {
      parameters.copied();
    }
    return parameters;
  }
}
