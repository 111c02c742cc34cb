package weft.scsi.simulator;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;
import weft.scsi.command.Sense;
import weft.scsi.simulator.RecordedTrack.Kind;

/**
 * What the host sends of each CD sector. The drive makes the rest.
 *
 * @param offset where the {@code bytes} go in the whole sector
 * @param withSubChannel 96 more bytes follow, for R to W
 */
record HostBlock(Kind kind, int bytes, int offset, boolean withSubChannel) {
  /** By the data block type of the write parameters. */
  static HostBlock ofType(int type) throws Refusal {
    return switch (type) {
      case 0 -> new HostBlock(Kind.AUDIO, 2352, 0, false);
      case 8 -> new HostBlock(Kind.MODE1, 2048, 16, false);
      case 9 -> new HostBlock(Kind.MODE2, 2336, 16, false);
      case 10 -> new HostBlock(Kind.XA, 2048, 24, false);
      case 11 -> new HostBlock(Kind.XA, 2056, 16, false);
      case 12 -> new HostBlock(Kind.XA, 2324, 24, false);
      case 13 -> new HostBlock(Kind.XA, 2332, 16, false);
      default -> throw new Refusal(Sense.ILLEGAL_MODE);
    };
  }

  /** By the data form of a cue sheet. */
  static HostBlock ofForm(int form) throws Refusal {
    Refusal.unless(form >> 6 != 2, Sense.INVALID_PARAMETER);
    boolean sub = form >> 6 != 0;
    Kind kind = List.of(Kind.AUDIO, Kind.MODE1, Kind.XA, Kind.MODE2).get(form >> 4 & 3);
    return switch (form & 0x3F) {
      case 0x00, 0x11, 0x13, 0x21, 0x23, 0x31, 0x33 -> new HostBlock(kind, 2352, 0, sub);
      case 0x01, 0x14, 0x24, 0x34 -> new HostBlock(kind, 0, 0, sub);
      case 0x10, 0x12 -> new HostBlock(kind, 2048, 16, sub);
      case 0x20, 0x22, 0x30, 0x32 -> new HostBlock(kind, 2336, 16, sub);
      default -> throw new Refusal(Sense.INVALID_PARAMETER);
    };
  }

  int size() {
    return bytes + (withSubChannel ? SubChannel.BYTES : 0);
  }

  /** {@code subheader} is for XA sectors that come without one. */
  void record(SimulatedDisc disc, int address, byte[] data, int at, int count, int subheader)
      throws IOException {
    if (size() == Device.SECTOR) {
      disc.write(address, data, at, count);
      return;
    }
    for (int n = 0; n < count; n++) {
      recordWhole(disc, address + n, data, at + n * size(), subheader);
    }
  }

  private void recordWhole(SimulatedDisc disc, int address, byte[] data, int at, int subheader)
      throws IOException {
    byte[] slot = new byte[SectorStore.SLOT];
    System.arraycopy(data, at, slot, offset, bytes);
    System.arraycopy(data, at + bytes, slot, Sector.BYTES, size() - bytes);
    if (offset > Sector.BODY) {
      putSubheader(slot, subheader | Sector.FORM_2 << 8);
    }
    seal(kind, slot, address);
    disc.writeSlot(address, slot, kind == Kind.AUDIO ? SectorStore.AUDIO : 0);
  }

  static void putSubheader(byte[] sector, int subheader) {
    ByteBuffer.wrap(sector).putInt(Sector.BODY, subheader).putInt(Sector.BODY + 4, subheader);
  }

  static void seal(Kind kind, byte[] sector, int address) {
    switch (kind) {
      case AUDIO -> {}
      case MODE1 -> Sector.sealMode1(sector, address);
      case MODE2 -> Sector.sealMode2(sector, address);
      case XA -> Sector.sealXa(sector, address);
    }
  }
}
