package weft.scsi.simulator;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Sense;
import weft.scsi.simulator.RecordedTrack.Kind;

/** A session of which the host makes every bit. Its tracks are whatever its Q channel says. */
final class RawSession extends SessionStream {
  private static final int PQ_ONLY = 1;
  private static final int PQ_BYTES = 16;
  private static final int LEAD_OUT_SECTORS = 6750;
  private static final int FIRST_TRACK = 0xA0;
  private static final int LAST_TRACK = 0xA1;
  private static final int LEAD_OUT = 0xA2;
  private static final int NEXT_SESSION = 0xB0;

  private final int programme;
  private final int size;

  /** The Q frames of the lead-in, by their point. */
  private final Map<Integer, byte[]> toc = new HashMap<>();

  private final Map<Integer, RecordedTrack> tracks = new HashMap<>();
  private @Nullable RecordedTrack current;
  private String catalogue = "";
  private boolean isData;

  RawSession(SimulatedDisc disc, WritePage page) throws Refusal {
    super(disc, page, disc.contents().leadIn());
    Refusal.unless(page.blockType() != 0, Sense.ILLEGAL_MODE);
    programme = disc.contents().nextTrack().pause;
    size = Sector.BYTES + (page.blockType() == PQ_ONLY ? PQ_BYTES : SubChannel.BYTES);
  }

  @Override
  long bytesOf(int count) throws Refusal {
    Refusal.unless(
        (long) next + count <= disc.contents().capacity + DiscState.OVERBURN + LEAD_OUT_SECTORS,
        Sense.ADDRESS_OUT_OF_RANGE);
    return (long) count * size;
  }

  @Override
  int record(byte[] data, int at) throws IOException {
    byte[] slot = new byte[SectorStore.SLOT];
    System.arraycopy(data, at, slot, 0, size);
    if (page.blockType() == PQ_ONLY) {
      byte[] pq = Arrays.copyOfRange(slot, Sector.BYTES, size);
      Arrays.fill(slot, Sector.BYTES, size, (byte) 0);
      SubChannel.put(pq[PQ_BYTES - 1] < 0, pq, slot, Sector.BYTES);
    }
    byte[] q = SubChannel.q(slot, Sector.BYTES);
    if (next < programme) {
      noteText(slot, Sector.BYTES);
      if (SubChannel.isSound(q) && q[1] == 0) {
        toc.put(q[2] < 0 && (q[2] & 0xFF) >= FIRST_TRACK ? q[2] & 0xFF : Msf.fromBcd(q[2]), q);
      }
    } else if (!toc.containsKey(LEAD_OUT) || next < pointer(LEAD_OUT)) {
      if (SubChannel.isSound(q)) {
        follow(q);
      }
      disc.writeSlot(next, slot, SectorStore.OWN_Q | (isData ? decode(slot) : SectorStore.AUDIO));
    }
    next++;
    return size;
  }

  private void follow(byte[] q) {
    isData = (q[0] >> 4 & SubChannel.DATA) != 0;
    int adr = q[0] & 0x0F;
    if (adr == 1
        && toc.containsKey(Msf.fromBcd(q[1]))
        && Msf.fromBcd(q[1]) <= DiscState.LAST_CD_TRACK) {
      current = tracks.computeIfAbsent(Msf.fromBcd(q[1]), this::track);
      current.pause = Math.min(current.pause, next);
      if (Msf.fromBcd(q[2]) == current.indices.size() + 2) {
        current.indices.add(next);
      }
    } else if (adr == 2 && RecordedCodes.catalogueIn(q).matches(RecordedCodes.CATALOGUE)) {
      catalogue = RecordedCodes.catalogueIn(q);
    } else if (adr == 3 && current != null && RecordedCodes.isrcIn(q).matches(RecordedCodes.ISRC)) {
      current.isrc = RecordedCodes.isrcIn(q);
    }
  }

  /** Descrambles a data sector, and checks it as a reader would. */
  private int decode(byte[] slot) {
    Sector.scramble(slot);
    SectorForm form = SectorForm.of(slot, Kind.XA);
    if (current != null && next == current.start && form != SectorForm.MODE1) {
      boolean hasSubheader = Arrays.equals(slot, 16, 20, slot, 20, 24);
      current.kind = hasSubheader ? Kind.XA : Kind.MODE2;
    }
    boolean sound =
        Sector.hasSync(slot)
            && time(slot, 12).address() == next
            && switch (form) {
              case MODE1 -> Sector.correctMode1(slot.clone());
              case FORM1 ->
                  (current != null && current.kind == Kind.MODE2)
                      || Sector.correctForm1(slot.clone());
              default -> true;
            };
    return sound ? 0 : SectorStore.UNSOUND;
  }

  private RecordedTrack track(int number) {
    RecordedTrack track = new RecordedTrack(number, disc.contents().sessions + 1, pointer(number));
    track.control = entry(number)[0] >> 4 & 0x0F;
    track.kind = (track.control & SubChannel.DATA) == 0 ? Kind.AUDIO : Kind.MODE1;
    return track;
  }

  @Override
  List<RecordedTrack> completeTracks() {
    if (!toc.keySet().containsAll(List.of(FIRST_TRACK, LAST_TRACK, LEAD_OUT))
        || next <= pointer(LEAD_OUT)) {
      return List.of();
    }
    List<RecordedTrack> found = new ArrayList<>();
    int end = pointer(LEAD_OUT);
    for (int number = Msf.fromBcd(entry(LAST_TRACK)[7]);
        number >= Msf.fromBcd(entry(FIRST_TRACK)[7]);
        number--) {
      RecordedTrack track = tracks.get(number);
      if (track == null || track.start >= end || track.pause < programme) {
        return List.of();
      }
      track.end = end;
      end = track.pause;
      found.addFirst(track);
    }
    return found;
  }

  @Override
  boolean describe(DiscState contents) {
    if (contents.sessions == 0) {
      contents.type = entry(FIRST_TRACK)[8] & 0xFF;
      contents.catalogue = catalogue;
    }
    return toc.containsKey(NEXT_SESSION) && entry(NEXT_SESSION)[3] != -1;
  }

  private byte[] entry(int point) {
    return requireNonNull(toc.get(point));
  }

  private int pointer(int point) {
    return time(entry(point), 7).address();
  }

  private static Msf time(byte[] bytes, int at) {
    return new Msf(Msf.fromBcd(bytes[at]), Msf.fromBcd(bytes[at + 1]), Msf.fromBcd(bytes[at + 2]));
  }
}
