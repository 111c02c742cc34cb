package weft.scsi.command;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The commands that change a disc. With {@code immediate}, the bus is free while the drive works,
 * and this still waits for the end.
 */
public record Writes(Device device) {
  public static final int CLOSE_TRACK = 1;
  public static final int CLOSE_SESSION = 2;
  public static final int FINALISE_DVD_PLUS = 5;
  public static final int FINALISE_BD = 6;

  /** Addresses before the first track are negative. */
  public void write(long first, int count, byte[] sectors) throws IOException {
    device.record(
        Opcode.WRITE.cdb().putInt(2, (int) first).putShort(7, (short) count),
        Device.RECORDING,
        sectors);
  }

  public void synchronizeCache() throws IOException {
    device.record(Opcode.SYNCHRONIZE_CACHE.cdb(), Device.WHOLE_DISC);
  }

  public void close(int function, int track, boolean immediate) throws IOException {
    device.record(
        Opcode.CLOSE_TRACK_SESSION
            .cdb()
            .put(1, (byte) (immediate ? 1 : 0))
            .put(2, (byte) function)
            .putShort(4, (short) track),
        Device.WHOLE_DISC);
    if (immediate) {
      device.awaitReady(Device.WHOLE_DISC);
    }
  }

  public void reserveTrack(long sectors) throws IOException {
    device.record(Opcode.RESERVE_TRACK.cdb().putInt(5, (int) sectors), Device.RECORDING);
  }

  public void sendCueSheet(byte[] sheet) throws IOException {
    device.record(
        Opcode.SEND_CUE_SHEET.cdb().putShort(7, (short) sheet.length), Device.RECORDING, sheet);
  }

  /** SEND DISC STRUCTURE, for the formats that hold one address. */
  public void sendLayerAddress(int format, long address) throws IOException {
    byte[] list = new byte[12];
    ByteBuffer.wrap(list).putShort(0, (short) 10).putInt(8, (int) address);
    device.record(
        Opcode.SEND_DISC_STRUCTURE.cdb().put(7, (byte) format).putShort(8, (short) list.length),
        Device.RECORDING,
        list);
  }

  public void blank(int type, int where, boolean immediate) throws IOException {
    device.record(
        Opcode.BLANK.cdb().put(1, (byte) (type | (immediate ? 0x10 : 0))).putInt(2, where),
        Device.WHOLE_DISC);
    device.awaitReady(Device.WHOLE_DISC);
  }

  public void format(Formats.Offer format) throws IOException {
    byte[] list = new byte[12];
    ByteBuffer.wrap(list)
        .put(1, (byte) 0x82)
        .putShort(2, (short) 8)
        .putInt(4, (int) format.sectors())
        .putInt(8, format.type() << 26 | format.parameter());
    device.record(Opcode.FORMAT_UNIT.cdb().put(1, (byte) 0x11), Device.WHOLE_DISC, list);
    device.awaitReady(Device.WHOLE_DISC);
  }
}
