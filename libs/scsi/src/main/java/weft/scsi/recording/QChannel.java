package weft.scsi.recording;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import weft.scsi.cd.Msf;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Queries;

/** What the P and Q channels say at each address of a session. */
final class QChannel {
  /** Each entry of the table of contents stands in three sectors in a row. */
  private static final int REPEATS = 3;

  /** A catalogue number or ISRC takes the place of one position in this many. */
  private static final int CODE_PERIOD = 100;

  private final CdLayout layout;
  private final List<Entry> toc = new ArrayList<>();

  private record Entry(int control, int point, ByteBuffer pointer) {}

  QChannel(CdLayout layout) {
    this.layout = layout;
    CdLayout.Placed first = layout.placed().getFirst();
    CdLayout.Placed last = layout.placed().getLast();
    toc.add(
        new Entry(
            first.track().control(),
            0xA0,
            ByteBuffer.wrap(
                new byte[] {Msf.bcd(first.number()), (byte) layout.session().format(), 0})));
    toc.add(
        new Entry(
            last.track().control(),
            0xA1,
            ByteBuffer.wrap(new byte[] {Msf.bcd(last.number()), 0, 0})));
    toc.add(new Entry(last.track().control(), 0xA2, time(layout.leadOut())));
    layout
        .placed()
        .forEach(
            placed ->
                toc.add(
                    new Entry(placed.track().control(), placed.number(), time(placed.start()))));
  }

  byte[] inLeadIn(long number, long address) {
    Entry entry = toc.get((int) (number / REPEATS % toc.size()));
    byte[] pointer = new byte[3];
    entry.pointer().get(0, pointer);
    return SubChannel.tocEntry(
        entry.control(), 1, entry.point(), Msf.ofAddress(address), 0, pointer);
  }

  byte[] q(long address) {
    CdLayout.Placed placed = layout.at(address);
    Track track = placed.track();
    if (address >= layout.leadOut()) {
      return SubChannel.position(
          track.control(), Queries.LEAD_OUT, 1, address - layout.leadOut(), address);
    }
    // A copy's permission bit alternates every four sectors.
    int control =
        track.control()
            | (track.flags().contains(Track.Flag.SCMS)
                    && address >= placed.start()
                    && Math.floorMod(address, 8) >= 4
                ? SubChannel.COPY_PERMITTED
                : 0);
    long relative = address - placed.start();
    if (relative < 0) {
      return SubChannel.position(control, placed.number(), 0, -relative - 1, address);
    }
    String catalogue = layout.session().catalogue();
    if (!track.indices().contains((int) relative)) {
      if (catalogue != null && relative % CODE_PERIOD == CODE_PERIOD - 1) {
        return SubChannel.catalogue(control, catalogue, address);
      }
      if (track.isrc() != null && relative % CODE_PERIOD == CODE_PERIOD / 2 - 1) {
        return SubChannel.isrc(control, track.isrc(), address);
      }
    }
    return SubChannel.position(
        control,
        placed.number(),
        1 + (int) track.indices().stream().filter(index -> index <= relative).count(),
        relative,
        address);
  }

  /**
   * P is set through a pause and for the last two seconds of the session; in the lead-out it rests
   * for two, then blinks at 2 Hz.
   */
  boolean p(long address) {
    long intoLeadOut = address - layout.leadOut();
    if (intoLeadOut >= 0) {
      return intoLeadOut >= Msf.PAUSE && (intoLeadOut - Msf.PAUSE) * 4 / 75 % 2 == 0;
    }
    return address >= -Msf.PAUSE
        && (address < layout.at(address).start() || intoLeadOut >= -Msf.PAUSE);
  }

  private static ByteBuffer time(long address) {
    byte[] bytes = new byte[3];
    Msf.ofAddress(address).putBcd(bytes, 0);
    return ByteBuffer.wrap(bytes);
  }
}
