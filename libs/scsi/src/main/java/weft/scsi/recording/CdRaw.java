package weft.scsi.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;

/** A CD of which the host makes every bit, from the lead-in to the lead-out. */
final class CdRaw implements WriteStrategy {
  private static final int LEAD_OUT_SECTORS = 6750;
  private static final int PQ_BYTES = 16;

  private final Device device;
  private final WriteMode mode;
  private final CdLayout layout;
  private final QChannel channel;
  private final long leadIn;

  CdRaw(Device device, Medium medium, Session session, WriteSettings settings) throws IOException {
    this.device = device;
    mode = settings.mode();
    if (mode == WriteMode.RAW16
        && (session.hasText()
            || session.tracks().stream()
                .anyMatch(track -> track.subData() == Track.SubData.GRAPHICS))) {
      throw new IOException("-raw16 has no room for CD-Text or CD+G; use -raw96r or -sao");
    }
    layout = CdLayout.of(device, medium, session, settings);
    if (layout.first().next() != 0 || settings.has(WriteSettings.Option.MULTI)) {
      throw new IOException(
          "raw mode writes a blank disc and closes it; for more than one session, use -tao or -sao");
    }
    leadIn = layout.leadIn(device);
    channel = new QChannel(layout);
    WriteParameters parameters =
        new WriteParameters(device, settings, WriteParameters.RAW, 0, blockType(mode));
    parameters.format(session.format());
    parameters.send();
  }

  static int blockType(WriteMode mode) {
    return switch (mode) {
      case RAW16 -> 1;
      case RAW96P -> 2;
      default -> 3;
    };
  }

  @Override
  public List<TrackData> tracks() {
    return layout.tracks();
  }

  @Override
  public long start() {
    return 0;
  }

  @Override
  public long room() {
    return layout.first().free();
  }

  @Override
  public long needed() {
    return layout.leadOut();
  }

  @Override
  public List<Run> runs() {
    List<Run> runs =
        new ArrayList<>(List.of(sectors(null, layout.placed().getFirst(), leadIn, -Msf.PAUSE)));
    for (CdLayout.Placed placed : layout.placed()) {
      runs.add(sectors(null, placed, placed.pause(), placed.data()));
      runs.add(sectors(placed.content(), placed, placed.data(), placed.end()));
    }
    runs.add(
        sectors(
            null,
            layout.placed().getLast(),
            layout.leadOut(),
            layout.leadOut() + LEAD_OUT_SECTORS));
    return runs;
  }

  @Override
  public long open(Run run, OptionalLong next) {
    return next.orElse(leadIn);
  }

  @Override
  public List<Step> fixation() {
    return List.of(device.writes()::synchronizeCache);
  }

  private Run sectors(@Nullable TrackData content, CdLayout.Placed placed, long from, long to) {
    byte[] sector = new byte[Sector.BYTES + SubChannel.BYTES];
    return Run.made(
        content,
        Sector.BYTES + (mode == WriteMode.RAW16 ? PQ_BYTES : SubChannel.BYTES),
        to - from,
        (number, block, at) -> {
          encode(
              placed,
              from + number,
              content != null && placed.track().subData() == Track.SubData.WHOLE,
              sector);
          System.arraycopy(
              sector, 0, block, at, mode == WriteMode.RAW16 ? Sector.BYTES : sector.length);
          if (mode == WriteMode.RAW16) {
            System.arraycopy(
                SubChannel.q(sector, Sector.BYTES),
                0,
                block,
                at + Sector.BYTES,
                SubChannel.Q_BYTES);
            block[at + Sector.BYTES + PQ_BYTES - 1] = (byte) (sector[Sector.BYTES] & 0x80);
          }
        });
  }

  private void encode(CdLayout.Placed placed, long address, boolean cloned, byte[] sector)
      throws IOException {
    CdLayout.readSector(placed, address, sector);
    boolean isData = placed.track().type() != SectorType.AUDIO;
    if (cloned) {
      // The table of contents does not say where a pause of the other kind starts.
      byte[] q = SubChannel.q(sector, Sector.BYTES);
      isData = SubChannel.isSound(q) ? (q[0] >> 4 & SubChannel.DATA) != 0 : isData;
    } else {
      if (address < -Msf.PAUSE && layout.session().hasText()) {
        SubChannel.putText(layout.session().text(), address - leadIn, sector, Sector.BYTES);
      }
      SubChannel.put(
          channel.p(address),
          address < -Msf.PAUSE ? channel.inLeadIn(address - leadIn, address) : channel.q(address),
          sector,
          Sector.BYTES);
    }
    if (isData) {
      Sector.scramble(sector);
    }
  }
}
