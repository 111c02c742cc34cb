package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import weft.scsi.cd.Msf;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Queries;
import weft.scsi.command.Sense;

/**
 * A cue sheet that has been checked against the disc: its tracks, and what the host sends where.
 */
final class AcceptedCueSheet {
  private static final int ENTRY = 8;

  final List<RecordedTrack> tracks = new ArrayList<>();

  /** By the address from which each applies, up to the lead-out. */
  final NavigableMap<Integer, HostBlock> blocks = new TreeMap<>();

  String catalogue = "";
  int leadOut;

  private final DiscState disc;

  /** wodim counts the times and tracks of a later session as if it were the first. */
  private int timeShift;

  private int numberShift;

  private final Deque<ByteBuffer> entries = new ArrayDeque<>();

  AcceptedCueSheet(byte[] sheet, DiscState disc) throws Refusal {
    this.disc = disc;
    require(sheet.length % ENTRY == 0);
    for (int at = 0; at < sheet.length; at += ENTRY) {
      entries.add(ByteBuffer.wrap(sheet).slice(at, ENTRY));
    }
    if (adr() == 2) {
      catalogue = RecordedCodes.checked(code(1).substring(0, 13), RecordedCodes.CATALOGUE);
    }
    require(adr() == 1 && number() == 0 && index() == 0);
    HostBlock leadIn = block(entries.remove());
    require(leadIn.bytes() == 0);
    blocks.put(disc.leadIn(), leadIn);
    leadOut = disc.nextTrack().pause;
    if (!disc.isBlank() && number() == 1) {
      timeShift = disc.nextTrack().start;
      numberShift = disc.nextTrack().number - 1;
    }
    while (number() != Queries.LEAD_OUT) {
      readTrack();
    }
    require(
        !tracks.isEmpty()
            && adr() == 1
            && index() == 1
            && entries.size() == 1
            && block(peek()).size() == 0);
    advance();
    require(leadOut > tracks.getLast().start && leadOut <= disc.capacity + DiscState.OVERBURN);
    tracks.getLast().end = leadOut;
  }

  private void readTrack() throws Refusal {
    int number = number();
    int expected = tracks.isEmpty() ? disc.nextTrack().number : tracks.getLast().number + 1;
    require(
        number >= 1
            && number <= DiscState.LAST_CD_TRACK
            && (number == expected || (tracks.isEmpty() && disc.isBlank())));
    String isrc = adr() == 3 ? RecordedCodes.checked(code(2), RecordedCodes.ISRC) : "";
    require(adr() == 1 && number() == number);
    require(!tracks.isEmpty() || (index() == 0 && address() == leadOut));
    int pause = index() == 0 ? readIndex() : address();
    while (index() == 0 && number() == number) {
      // A pause between tracks of two kinds has a part of each.
      readIndex();
    }
    require(adr() == 1 && number() == number && index() == 1);
    int control = peek().get(0) >> 4 & 0x0F;
    RecordedTrack.Kind kind = block(peek()).kind();
    require((kind == RecordedTrack.Kind.AUDIO) == ((control & SubChannel.DATA) == 0));
    RecordedTrack track = new RecordedTrack(number, disc.sessions + 1, readIndex());
    track.pause = pause;
    track.control = control;
    track.kind = kind;
    track.isrc = isrc;
    while (number() == number) {
      require(adr() == 1 && index() == track.indices.size() + 2 && index() <= 99);
      track.indices.add(readIndex());
    }
    if (tracks.isEmpty()) {
      require(track.start >= pause + Msf.PAUSE);
    } else {
      require(pause > tracks.getLast().start);
      tracks.getLast().end = pause;
    }
    tracks.add(track);
  }

  private int readIndex() throws Refusal {
    advance();
    blocks.put(leadOut, block(entries.remove()));
    return leadOut;
  }

  /** Times never go back. */
  private void advance() throws Refusal {
    require(address() >= leadOut);
    leadOut = address();
  }

  private int address() throws Refusal {
    Msf time = Msf.at(peek(), 5);
    require(time.second() < 60 && time.frame() < 75);
    return time.frames() - Msf.PAUSE + timeShift;
  }

  /** The text of two entries of one kind. */
  private String code(int from) throws Refusal {
    int adr = adr();
    ByteBuffer first = entries.remove();
    require(adr() == adr);
    return US_ASCII.decode(first.position(from)).toString()
        + US_ASCII.decode(entries.remove().position(from));
  }

  private static HostBlock block(ByteBuffer entry) throws Refusal {
    return HostBlock.ofForm(entry.get(3) & 0xFF);
  }

  private int adr() throws Refusal {
    return peek().get(0) & 0x0F;
  }

  private int number() throws Refusal {
    int number = peek().get(1) & 0xFF;
    return number == Queries.LEAD_OUT ? number : number + numberShift;
  }

  private int index() throws Refusal {
    return peek().get(2) & 0xFF;
  }

  private ByteBuffer peek() throws Refusal {
    require(!entries.isEmpty());
    return entries.element();
  }

  private static void require(boolean condition) throws Refusal {
    Refusal.unless(condition, Sense.INVALID_PARAMETER);
  }
}
