package weft.scsi.simulator;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Sense;

/**
 * A CD session that is written without a stop. Until it is whole, the disc has one open track in
 * its place.
 */
abstract class SessionStream {
  private static final int PACK_BYTES = 18;
  private static final int MOST_PACKS = 8 * 256;

  final SimulatedDisc disc;
  final WritePage page;

  /** The address that the next write must have. */
  int next;

  private final RecordedTrack standIn;
  private final Set<String> packs = new LinkedHashSet<>();
  private boolean begun;

  SessionStream(SimulatedDisc disc, WritePage page, int first) {
    this.disc = disc;
    this.page = page;
    next = first;
    standIn = disc.contents().nextTrack();
  }

  /** The bytes that the host sends for the next sectors. */
  abstract long bytesOf(int count) throws Refusal;

  /** Records sectors from {@link #next} on, moves that, and returns the bytes that they took. */
  abstract int record(byte[] data, int at) throws IOException;

  /** Empty unless all that the session needs has come. */
  abstract List<RecordedTrack> completeTracks();

  /** Sets what the lead-in says of the disc, and says whether another session may follow. */
  abstract boolean describe(DiscState contents);

  boolean hasBegun() {
    return begun;
  }

  void write(Exchange command, int address, int count) throws IOException {
    Refusal.unless(address == next, Sense.INVALID_WRITE_ADDRESS);
    byte[] data = command.received(bytesOf(count));
    if (!begun) {
      disc.begin(standIn);
      begun = true;
    }
    for (int at = 0; at < data.length; ) {
      at += record(data, at);
    }
    standIn.end = Math.max(standIn.start, next);
  }

  void finish() throws IOException {
    DiscState contents = disc.contents();
    List<RecordedTrack> tracks = completeTracks();
    if (tracks.isEmpty()) {
      contents.breakOff();
    } else {
      contents.tracks.removeLast();
      tracks.forEach(track -> track.state = RecordedTrack.State.CLOSED);
      contents.tracks.addAll(tracks);
      contents.text = contents.sessions == 0 ? String.join("", packs) : contents.text;
      contents.closeSession(!describe(contents));
    }
    disc.save();
  }

  /** Notes the four CD-Text packs in the R to W channels of a lead-in sector. */
  void noteText(byte[] data, int at) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * PACK_BYTES);
    for (int n = at; n < at + SubChannel.BYTES; n += 4) {
      int bits =
          (data[n] & 0x3F) << 18
              | (data[n + 1] & 0x3F) << 12
              | (data[n + 2] & 0x3F) << 6
              | (data[n + 3] & 0x3F);
      bytes.put((byte) (bits >> 16)).putShort((short) bits);
    }
    byte[] pack = new byte[PACK_BYTES];
    for (bytes.flip(); bytes.hasRemaining() && packs.size() < MOST_PACKS; ) {
      bytes.get(pack);
      if ((pack[0] & 0xF0) == 0x80) {
        packs.add(HexFormat.of().formatHex(pack));
      }
    }
  }
}
