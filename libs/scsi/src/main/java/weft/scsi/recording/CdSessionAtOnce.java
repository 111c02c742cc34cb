package weft.scsi.recording;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;

/**
 * A CD session whose layout the drive is told first, in a cue sheet. The drive then makes the
 * sub-channel.
 */
final class CdSessionAtOnce implements WriteStrategy {
  private static final int POSITION = 1;
  private static final int CATALOGUE = 2;
  private static final int ISRC = 3;

  /** In a data form: the host sends 96 bytes of sub-channel. */
  private static final int WITH_SUB_CHANNEL = 0x40;

  private final Device device;
  private final CdLayout layout;
  private final long firstAddress;

  CdSessionAtOnce(Device device, Medium medium, Session session, WriteSettings settings)
      throws IOException {
    this.device = device;
    if (session.tracks().stream().anyMatch(track -> track.subData() == Track.SubData.WHOLE)) {
      throw new IOException("a clone has its own sub-channel; use -raw96r or -raw16");
    }
    layout = CdLayout.of(device, medium, session, settings);
    firstAddress = session.hasText() ? layout.leadIn(device) : layout.placed().getFirst().pause();
    WriteParameters parameters =
        new WriteParameters(device, settings, WriteParameters.SESSION_AT_ONCE, 0, 0);
    parameters.format(session.format());
    parameters.catalogue(session.catalogue());
    parameters.send();
  }

  @Override
  public List<TrackData> tracks() {
    return layout.tracks();
  }

  @Override
  public long start() {
    return layout.first().next();
  }

  @Override
  public long room() {
    return layout.first().free();
  }

  @Override
  public long needed() {
    return layout.leadOut() - start();
  }

  @Override
  public List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    if (layout.session().hasText()) {
      runs.add(
          Run.made(
              null,
              SubChannel.BYTES,
              layout.placed().getFirst().pause() - firstAddress,
              (number, block, at) ->
                  SubChannel.putText(layout.session().text(), number, block, at)));
    }
    for (CdLayout.Placed placed : layout.placed()) {
      Track track = placed.track();
      int bytes =
          track.type().isXa() && track.type() != SectorType.RAW_MODE2
              ? SectorType.XA_WHOLE.bytes()
              : track.sourceBytes();
      runs.add(sectors(null, placed, bytes, placed.pause(), placed.data()));
      runs.add(
          bytes == track.sourceBytes()
                  && track.type().offset() + bytes <= Sector.BYTES
                  && !isRawData(track)
              ? placed.content().asRun()
              : sectors(placed.content(), placed, bytes, placed.data(), placed.end()));
    }
    return runs;
  }

  private static boolean isRawData(Track track) {
    return track.type() == SectorType.RAW_MODE1 || track.type() == SectorType.RAW_MODE2;
  }

  private static Run sectors(
      @Nullable TrackData content, CdLayout.Placed placed, int bytes, long from, long to) {
    byte[] sector = new byte[Sector.BYTES + SubChannel.BYTES];
    return Run.made(
        content,
        bytes,
        to - from,
        (number, block, at) -> {
          CdLayout.readSector(placed, from + number, sector);
          System.arraycopy(sector, bytes < Sector.BYTES ? Sector.BODY : 0, block, at, bytes);
        });
  }

  @Override
  public long open(Run run, OptionalLong next) throws IOException {
    if (next.isEmpty()) {
      device.writes().sendCueSheet(cueSheet());
    }
    return next.orElse(firstAddress);
  }

  @Override
  public List<Step> fixation() {
    return List.of(device.writes()::synchronizeCache);
  }

  private byte[] cueSheet() {
    ByteArrayOutputStream sheet = new ByteArrayOutputStream();
    String catalogue = layout.session().catalogue();
    if (catalogue != null) {
      for (String half : List.of(catalogue.substring(0, 7), catalogue.substring(7) + "\0")) {
        sheet.write(CATALOGUE);
        sheet.writeBytes(half.getBytes(US_ASCII));
      }
    }
    Track first = layout.placed().getFirst().track();
    entry(
        sheet,
        first,
        0,
        0,
        layout.session().hasText() ? WITH_SUB_CHANNEL | 1 : pauseForm(first),
        -Msf.PAUSE);
    layout.placed().forEach(placed -> addTrack(sheet, placed));
    Track last = layout.placed().getLast().track();
    entry(sheet, last, Queries.LEAD_OUT, 1, pauseForm(last), layout.leadOut());
    return sheet.toByteArray();
  }

  private static void addTrack(ByteArrayOutputStream sheet, CdLayout.Placed placed) {
    Track track = placed.track();
    String isrc = track.isrc();
    if (isrc != null) {
      for (String half : List.of(isrc.substring(0, 6), isrc.substring(6))) {
        sheet.write(track.control() << 4 | ISRC);
        sheet.write(placed.number());
        sheet.writeBytes(half.getBytes(US_ASCII));
      }
    }
    int form =
        baseForm(track)
            | (isRawData(track) ? 1 : 0)
            | (track.subData() == Track.SubData.GRAPHICS ? WITH_SUB_CHANNEL : 0);
    if (placed.zero() < placed.start()) {
      entry(sheet, track, placed.number(), 0, form, placed.zero());
    }
    entry(sheet, track, placed.number(), 1, form, placed.start());
    for (int n = 0; n < track.indices().size(); n++) {
      entry(sheet, track, placed.number(), n + 2, form, placed.start() + track.indices().get(n));
    }
  }

  private static void entry(
      ByteArrayOutputStream sheet, Track track, int number, int index, int form, long address) {
    Msf time = Msf.ofAddress(address);
    boolean scms =
        track.flags().contains(Track.Flag.SCMS) && number != 0 && number != Queries.LEAD_OUT;
    IntStream.of(
            track.control() << 4 | POSITION,
            number,
            index,
            form,
            scms ? 0x80 : 0,
            time.minute(),
            time.second(),
            time.frame())
        .forEach(sheet::write);
  }

  /** The form for which the host sends nothing. */
  private static int pauseForm(Track track) {
    return track.type() == SectorType.AUDIO ? 1 : baseForm(track) | 4;
  }

  private static int baseForm(Track track) {
    return switch (track.type()) {
      case AUDIO -> 0;
      case MODE1, RAW_MODE1 -> 0x10;
      case MODE2 -> 0x30;
      default -> 0x20;
    };
  }
}
