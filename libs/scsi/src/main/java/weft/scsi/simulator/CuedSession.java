package weft.scsi.simulator;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import weft.scsi.command.Sense;

/**
 * A session at once. The host sends what its cue sheet announced, and skips what the drive makes.
 */
final class CuedSession extends SessionStream {
  private final AcceptedCueSheet sheet;

  CuedSession(SimulatedDisc disc, WritePage page, AcceptedCueSheet sheet) {
    super(disc, page, sentFrom(sheet, sheet.blocks.firstKey()));
    this.sheet = sheet;
  }

  @Override
  long bytesOf(int count) throws Refusal {
    long bytes = 0;
    for (int n = 0, address = next; n < count; n++, address = sentFrom(sheet, address + 1)) {
      Refusal.unless(address < sheet.leadOut, Sense.ADDRESS_OUT_OF_RANGE);
      bytes += blockAt(sheet, address).size();
    }
    return bytes;
  }

  @Override
  int record(byte[] data, int at) throws IOException {
    HostBlock block = blockAt(sheet, next);
    int count = 1;
    if (next < sheet.tracks.getFirst().pause) {
      noteText(data, at);
    } else {
      // The pause before sector 0 goes singly, since it has no place in FILE.
      int sameForm =
          next < 0 ? 1 : requireNonNullElse(sheet.blocks.higherKey(next), sheet.leadOut) - next;
      count = Math.min(sameForm, (data.length - at) / block.size());
      block.record(disc, next, data, at, count, 0);
    }
    next = sentFrom(sheet, next + count);
    return count * block.size();
  }

  @Override
  List<RecordedTrack> completeTracks() {
    return next == sheet.leadOut ? sheet.tracks : List.of();
  }

  @Override
  boolean describe(DiscState contents) {
    if (contents.sessions == 0) {
      contents.type = page.sessionFormat();
      contents.catalogue = sheet.catalogue;
    }
    return page.allowsNextSession();
  }

  private static HostBlock blockAt(AcceptedCueSheet sheet, int address) {
    return requireNonNull(sheet.blocks.floorEntry(address)).getValue();
  }

  /** The first sector from there on of which the host sends anything. */
  private static int sentFrom(AcceptedCueSheet sheet, int from) {
    int address = from;
    while (address < sheet.leadOut && blockAt(sheet, address).size() == 0) {
      address = requireNonNullElse(sheet.blocks.higherKey(address), sheet.leadOut);
    }
    return address;
  }
}
