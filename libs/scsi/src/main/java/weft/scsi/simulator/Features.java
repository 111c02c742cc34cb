package weft.scsi.simulator;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;

/** GET CONFIGURATION: what the drive can do, and which of that applies to its disc. */
final class Features {
  private final Exchange command;
  private final boolean loaded;
  private final ByteBuffer reply = ByteBuffer.allocate(512).position(8);

  private Features(Exchange command, boolean loaded) {
    this.command = command;
    this.loaded = loaded;
  }

  static void report(Exchange command, DiscState disc, boolean loaded, boolean manualTray)
      throws Refusal {
    Refusal.unless((command.byteAt(1) & 3) != 3, Sense.INVALID_FIELD);
    Features features = new Features(command, loaded);
    features.addAll(disc, manualTray);
    ByteBuffer reply = features.reply.flip();
    command.answer(
        reply
            .putInt(0, reply.limit() - 4)
            .putShort(6, (short) (loaded ? disc.profile().profile() : 0)));
  }

  private void addAll(DiscState disc, boolean manualTray) {
    Medium medium = disc.profile();
    Medium.Family family = medium.family();
    boolean sequential = !disc.isOverwritable() && !disc.closed;
    boolean minus = medium.writing() == Medium.Writing.DVD_MINUS;
    boolean randomlyWritable =
        disc.isOverwritable() && medium != Medium.DVD_RW_FORMATTED && !disc.isBlank();
    persistent(
        0x00,
        Stream.of(Medium.values())
            .sorted(Comparator.comparingInt(Medium::profile).reversed())
            .map(each -> "%04x%02x00".formatted(each.profile(), loaded && each == medium ? 1 : 0))
            .collect(Collectors.joining()));
    persistent(0x01, "0000000100000000"); // Core, on SCSI
    persistent(0x02, "00000000"); // Morphing
    put(
        0x03,
        2 << 2 | 3,
        manualTray ? "29000000" : "39000000"); // A tray that locks, ejects and may load
    add(0x10, !disc.isBlank(), "00000800%04x0100".formatted(disc.block())); // Random readable
    add(0x1D, disc.isCd(), ""); // Multi-read
    add(0x1E, disc.isCd(), "03000000"); // CD read, with C2 and CD-Text
    add(0x1F, family == Medium.Family.DVD, "00000100"); // DVD read
    add(
        0x20,
        randomlyWritable,
        "%08x00000800%04x0100".formatted(Math.max(0, disc.usable() - 1), disc.block()));
    add(
        0x21,
        sequential && !disc.atOnceOnly && (disc.obeysWriteParameters() || medium == Medium.BD_R),
        "3f010101%02x000000".formatted(disc.isCd() ? RecordedTrack.LINK : 16)); // Incremental
    add(
        0x23,
        Formatting.appliesTo(disc.medium),
        "0800000000000000"); // Formattable, BD-RE also with no spares
    add(
        0x24,
        medium == Medium.DVD_RAM || (family == Medium.Family.BD && disc.usable() < disc.capacity),
        "80000000"); // Defect management
    add(0x2A, medium == Medium.DVD_PLUS_RW, "01000000");
    add(0x2B, medium == Medium.DVD_PLUS_R, "01000000");
    add(0x2C, medium == Medium.DVD_RW_FORMATTED, "03000000"); // Rigid restricted overwrite
    add(0x2D, disc.isCd() && sequential, "46003f01"); // Track at once
    add(0x2E, disc.isCd() && sequential, "7f00ffff"); // At once and raw
    add(0x2F, minus && sequential, "4e000000"); // DVD-R and DVD-RW write
    add(0x33, disc.medium == Medium.DVD_R_DL, "0000000110000000"); // Layer jump
    add(0x3B, medium == Medium.DVD_PLUS_R_DL, "01000000");
    add(0x40, family == Medium.Family.BD, "00000000" + "0006000000000000".repeat(3)); // BD read
    add(0x41, family == Medium.Family.BD, "00000000" + "0006000000000000".repeat(2)); // BD write
    persistent(0x100, ""); // Power management
    add(0x107, true, "1f000000"); // Real-time streaming
  }

  private void persistent(int code, String data) {
    put(code, 3, data);
  }

  private void add(int code, boolean current, String data) {
    put(code, loaded && current ? 1 : 0, data);
  }

  private void put(int code, int flags, String data) {
    int first = command.shortAt(2);
    if (command.has(1, 2) ? code == first : code >= first && (flags != 0 || !command.has(1, 1))) {
      reply
          .putShort((short) code)
          .put((byte) flags)
          .put((byte) (data.length() / 2))
          .put(HexFormat.of().parseHex(data));
    }
  }
}
