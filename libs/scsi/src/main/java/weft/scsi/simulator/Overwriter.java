package weft.scsi.simulator;

import java.io.IOException;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;

/** DVD+RW, DVD-RAM, BD-RE and formatted DVD-RW: any formatted sector, at any time. */
record Overwriter(SimulatedDisc disc) implements Writer {
  @Override
  public void write(Exchange command, int address, int count) throws IOException {
    DiscState contents = disc.contents();
    byte[] data = command.received((long) count * Device.SECTOR);
    Refusal.unless(contents.format != DiscState.Format.NONE, Refusal.NOT_FORMATTED);
    boolean restricted = contents.medium == Medium.DVD_RW;
    boolean grows = restricted && contents.format == DiscState.Format.GROWING;
    Refusal.unless(
        address >= 0
            && (long) address + count <= (grows ? contents.capacity : contents.formattedSectors),
        Sense.ADDRESS_OUT_OF_RANGE);
    if (restricted) {
      Refusal.unless(
          address % contents.block() == 0 && address <= contents.formattedSectors,
          Sense.INVALID_WRITE_ADDRESS);
      Refusal.unless(count % contents.block() == 0, Sense.INVALID_FIELD);
    }
    disc.write(address, data, 0, count);
    contents.formattedSectors = Math.max(contents.formattedSectors, address + count);
  }

  @Override
  public void synchronize() throws IOException {
    disc.saveIfWritten();
  }

  /** Stops a DVD+RW's formatting, or a DVD-RW's growth. */
  @Override
  public void close(int function, int track) throws IOException {
    DiscState contents = disc.contents();
    boolean plus = contents.medium == Medium.DVD_PLUS_RW;
    Refusal.unless(plus || contents.medium == Medium.DVD_RW, Refusal.INCOMPATIBLE_MEDIUM);
    Refusal.unless(function == CLOSE_SESSION || (plus && function == 0), Sense.INVALID_FIELD);
    Refusal.unless(contents.format != DiscState.Format.NONE, Refusal.NOT_FORMATTED);
    if (contents.format == DiscState.Format.GROWING) {
      contents.format = plus ? DiscState.Format.PARTIAL : DiscState.Format.COMPLETE;
    }
    disc.save();
  }

  @Override
  public void reserve(int sectors) throws Refusal {
    throw new Refusal(Refusal.INCOMPATIBLE_MEDIUM);
  }
}
