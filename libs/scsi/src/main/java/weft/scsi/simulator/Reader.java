package weft.scsi.simulator;

import static weft.scsi.command.Device.SECTOR;

import java.io.IOException;
import java.util.Map;
import java.util.Set;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Sense;

/** Finds sectors on the medium, with the damage that the options describe. */
record Reader(
    SimulatedDisc disc,
    ModePages pages,
    Map<Integer, Integer> wrongBytes,
    Set<Integer> misread,
    boolean ignoresFua) {
  private static final int FORCE_UNIT_ACCESS = 0x08;
  private static final int CODE_PERIOD = 100;

  /** READ (10) and READ (12). */
  void read(Exchange command, int first, int count) throws IOException {
    byte[] room = command.room((long) count * SECTOR);
    DiscState contents = disc.contents();
    Refusal.unless(!contents.isOverwritable() || !contents.isBlank(), Refusal.NOT_FORMATTED);
    Refusal.unless(first >= 0 && (long) first + count <= end(), Sense.ADDRESS_OUT_OF_RANGE);
    for (int n = 0; n < count; n++) {
      if ((command.has(1, FORCE_UNIT_ACCESS) && !ignoresFua)
          || !disc.cache.get(first + n, room, n * SECTOR)) {
        readData(first + n, room, n * SECTOR);
      }
      if (misread.contains(first + n)) {
        room[n * SECTOR] ^= 1;
      }
    }
  }

  /** The sector after the last that was recorded or formatted. */
  int end() {
    DiscState contents = disc.contents();
    return contents.tracks.isEmpty() ? contents.leadOut() : contents.tracks.getLast().limit();
  }

  private void readData(int address, byte[] into, int at) throws IOException {
    DiscState contents = disc.contents();
    boolean wrong = wrongBytes.containsKey(address);
    if (!contents.isCd()) {
      boolean found = disc.store.read(address, into, at) || contents.isOverwritable();
      Refusal.unless(
          found && !wrong && !contents.badSectors.contains(address), Sense.UNRECOVERED_READ);
      return;
    }
    RecordedTrack track = readableTrack(address);
    if (!wrong && !disc.store.hasRaw() && track.kind != RecordedTrack.Kind.AUDIO) {
      Refusal.unless(disc.store.read(address, into, at), Sense.UNRECOVERED_READ);
      return;
    }
    byte[] slot = whole(track, address);
    SectorForm form = SectorForm.of(slot, track.kind);
    Refusal.unless(form.userBytes == SECTOR, Sense.ILLEGAL_MODE);
    Refusal.unless(
        !pages.correctsErrors() || (!wrong && (slot[SectorStore.FLAGS] & SectorStore.UNSOUND) == 0),
        Sense.UNRECOVERED_READ);
    spoil(address, slot);
    System.arraycopy(slot, form.userStart, into, at, SECTOR);
  }

  /** The track of a CD sector that can be read. An audio track's run-out is silence. */
  RecordedTrack readableTrack(int address) throws Refusal {
    DiscState contents = disc.contents();
    RecordedTrack track =
        contents.trackAt(address).orElseThrow(() -> new Refusal(Sense.UNRECOVERED_READ));
    Refusal.unless(
        !contents.badSectors.contains(address)
            && (track.kind == RecordedTrack.Kind.AUDIO || !track.isLink(address)),
        Sense.UNRECOVERED_READ);
    return track;
  }

  /** A slot with the whole sector, made from FILE if it has none of its own. */
  byte[] whole(RecordedTrack track, int address) throws IOException {
    byte[] slot = disc.store.readSlot(address);
    if (slot[SectorStore.FLAGS] != 0) {
      return slot;
    }
    if (track.kind == RecordedTrack.Kind.AUDIO) {
      Refusal.unless(disc.store.hasRaw(), Sense.UNRECOVERED_READ);
      slot[SectorStore.FLAGS] = SectorStore.AUDIO;
      return slot;
    }
    boolean xa = track.kind == RecordedTrack.Kind.XA;
    Refusal.unless(
        disc.store.read(address, slot, (xa ? SectorForm.FORM1 : SectorForm.MODE1).userStart),
        Sense.UNRECOVERED_READ);
    if (xa) {
      HostBlock.putSubheader(slot, track.subheader);
    }
    HostBlock.seal(track.kind, slot, address);
    return slot;
  }

  /** Makes the scripted bytes wrong, and returns a bit for each byte of the sector that is. */
  byte[] spoil(int address, byte[] sector) {
    byte[] pointers = new byte[Sector.BYTES / 8];
    for (int n = 0; n < wrongBytes.getOrDefault(address, 0); n++) {
      // The step is prime to the sector's length, so no byte is hit twice.
      int at = (100 + 331 * n) % Sector.BYTES;
      sector[at] ^= (byte) 0x5A;
      pointers[at / 8] |= (byte) (0x80 >> at % 8);
    }
    return pointers;
  }

  /** Sets P and Q as a drive records them, unless the host made its own. */
  void addPositionChannels(RecordedTrack track, int address, byte[] slot) {
    if ((slot[SectorStore.FLAGS] & SectorStore.OWN_Q) != 0) {
      return;
    }
    String catalogue = disc.contents().catalogue;
    int relative = address - track.start;
    int phase = track.indices.contains(address) ? 0 : relative % CODE_PERIOD;
    byte[] q;
    if (phase == CODE_PERIOD / 4 && !catalogue.isEmpty()) {
      q = SubChannel.catalogue(track.control, catalogue, address);
    } else if (phase == 3 * CODE_PERIOD / 4 && !track.isrc.isEmpty()) {
      q = SubChannel.isrc(track.control, track.isrc, address);
    } else {
      q =
          SubChannel.position(
              track.control,
              track.number,
              track.indexAt(address),
              relative < 0 ? -relative - 1 : relative,
              address);
    }
    SubChannel.put(relative < 0, q, slot, Sector.BYTES);
  }
}
