package weft.scsi.command;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The commands that ask about a drive and its disc. */
public record Queries(Device device) {
  /** The track that the next write goes to, on a CD or DVD+R. */
  public static final int NEXT_TRACK = 0xFF;

  /** The number of the lead-out in a table of contents. */
  public static final int LEAD_OUT = 0xAA;

  private static final byte WRITE_SPEEDS = 3;
  private static final int CAPABILITIES = 0x2A;

  /** A line of the table of contents. */
  public record TocEntry(int track, int adr, int control, int address) {}

  /** The drive's buffer, in bytes. */
  public record Buffer(long size, long free) {}

  public Identity identity() throws IOException {
    ByteBuffer reply = device.ask(Opcode.INQUIRY.cdb().put(4, (byte) 36), 5, 36);
    return new Identity(
        reply.get(0) & 0x1F,
        reply.get(1) < 0,
        reply.get(2) & 7,
        reply.get(3) & 0x0F,
        text(reply, 8, 8),
        text(reply, 16, 16),
        text(reply, 32, 4));
  }

  private static String text(ByteBuffer reply, int from, int length) {
    return ISO_8859_1.decode(reply.slice(from, length)).toString().replaceAll("[^ -~]", " ");
  }

  /** Waits for a disc that is spinning up. */
  public boolean hasMedium() throws IOException {
    try {
      device.tell(Opcode.TEST_UNIT_READY.cdb());
      return true;
    } catch (ScsiException e) {
      if (e.sense().meansNoMedium()) {
        return false;
      }
      throw e;
    }
  }

  public int profile() throws IOException {
    return sized(Opcode.GET_CONFIGURATION.cdb(), 8, 8).getChar(6);
  }

  /** Refuses an empty drive, and a disc of no known kind. */
  public Medium medium() throws IOException {
    if (!hasMedium()) {
      throw new IOException(device + " holds no disc; load one");
    }
    int profile = profile();
    return Medium.ofProfile(profile)
        .orElseThrow(
            () ->
                new IOException(
                    device + " holds a " + Medium.titleOf(profile) + ", which Weft does not know"));
  }

  /** The profiles of all that the drive can take. */
  public List<Integer> profiles() throws IOException {
    ByteBuffer reply = sized(Opcode.GET_CONFIGURATION.cdb().put(1, (byte) 2), 12, 268);
    return IntStream.range(0, (reply.get(11) & 0xFF) / 4)
        .mapToObj(n -> (int) reply.getChar(12 + 4 * n))
        .toList();
  }

  /** Whether a feature works with the disc that is loaded. */
  public boolean hasFeature(int code) throws IOException {
    return feature(code).filter(feature -> (feature.get(2) & 1) != 0).isPresent();
  }

  /** The first eight bytes of its descriptor. */
  Optional<ByteBuffer> feature(int code) throws IOException {
    ByteBuffer reply =
        sized(Opcode.GET_CONFIGURATION.cdb().put(1, (byte) 2).putShort(2, (short) code), 8, 16);
    return reply.getInt(0) > 4 && reply.getChar(8) == code
        ? Optional.of(reply.slice(8, 8))
        : Optional.empty();
  }

  public DiscInformation disc() throws IOException {
    return DiscInformation.of(sized(Opcode.READ_DISC_INFORMATION.cdb(), 12, 34));
  }

  public TrackInformation track(int number) throws IOException {
    return TrackInformation.of(
        sized(Opcode.READ_TRACK_INFORMATION.cdb().put(1, (byte) 1).putInt(2, number), 28, 36));
  }

  /** DVD-R and BD-R know the track that is being written only by its number. */
  public TrackInformation nextTrack(Medium medium) throws IOException {
    return track(medium.knowsNextTrack() ? NEXT_TRACK : disc().lastTrack());
  }

  /** On a CD this may count the run-out too. */
  public long recordedSectors() throws IOException {
    return Integer.toUnsignedLong(device.ask(Opcode.READ_CAPACITY.cdb(), 8, 8).getInt(0)) + 1;
  }

  /** The last sector that a speed can be set for, as the drive's fastest write speed has it. */
  long lastStreamedSector() throws IOException {
    ByteBuffer cdb = Opcode.GET_PERFORMANCE.cdb().putShort(8, (short) 1).put(10, WRITE_SPEEDS);
    Optional<Integer> listed =
        Device.ifSupported(() -> device.ask(cdb, 0, 24))
            .map(reply -> reply.getInt(12))
            .filter(end -> end > 0);
    // A drive that cannot write this disc lists no such speed.
    return listed.isPresent() ? listed.get() : recordedSectors() - 1;
  }

  /** True also if the drive does not say. */
  public boolean survivesUnderruns() throws IOException {
    return Device.ifSupported(() -> modePage(CAPABILITIES))
        .map(page -> page.capacity() <= 4 || page.get(4) < 0)
        .orElse(true);
  }

  public Formats formats() throws IOException {
    return Formats.of(sized(Opcode.READ_FORMAT_CAPACITIES.cdb(), 12, 260));
  }

  /** The tracks, and then the lead-out. */
  public List<TocEntry> toc() throws IOException {
    ByteBuffer reply = tocFormat(0, false, 0);
    return IntStream.range(0, (reply.capacity() - 4) / 8)
        .map(n -> 4 + 8 * n)
        .mapToObj(
            at ->
                new TocEntry(
                    reply.get(at + 2) & 0xFF,
                    (reply.get(at + 1) & 0xFF) >> 4,
                    reply.get(at + 1) & 0x0F,
                    reply.getInt(at + 4)))
        .toList();
  }

  /** The Q entries of all lead-ins, after a header of four bytes. */
  public ByteBuffer fullToc() throws IOException {
    return tocFormat(2, true, 1);
  }

  /** With its header of four bytes. */
  public ByteBuffer atip() throws IOException {
    return tocFormat(4, true, 0);
  }

  /** The packs, after a header of four bytes. */
  public ByteBuffer cdText() throws IOException {
    return tocFormat(5, false, 0);
  }

  private ByteBuffer tocFormat(int format, boolean msf, int first) throws IOException {
    ByteBuffer cdb =
        Opcode.READ_TOC
            .cdb()
            .put(1, (byte) (msf ? 2 : 0))
            .put(2, (byte) format)
            .put(6, (byte) first);
    int length = Math.clamp(sized(cdb, 2, 4).getChar(0) + 2, 4, 0xFFFE);
    // Some adapters move only even counts.
    return sized(cdb, length, length + length % 2).slice(0, length);
  }

  /** From its page code on. */
  public ByteBuffer modePage(int code) throws IOException {
    ByteBuffer reply = sized(Opcode.MODE_SENSE.cdb().put(1, (byte) 8).put(2, (byte) code), 10, 280);
    int start = 8 + Math.min(reply.getChar(6), 8);
    return reply.slice(start, 2 + (reply.get(start + 1) & 0xFF));
  }

  /** READ DISC STRUCTURE, after its header. */
  public ByteBuffer structure(Medium medium, int format, int length) throws IOException {
    return device
        .ask(
            Opcode.READ_DISC_STRUCTURE
                .cdb()
                .put(1, (byte) (medium.family() == Medium.Family.BD ? 1 : 0))
                .put(7, (byte) format)
                .putShort(8, (short) (length + 4)),
            8,
            length + 4)
        .slice(4, length);
  }

  public Buffer buffer() throws IOException {
    ByteBuffer reply = sized(Opcode.READ_BUFFER_CAPACITY.cdb(), 12, 12);
    return new Buffer(
        Integer.toUnsignedLong(reply.getInt(4)), Integer.toUnsignedLong(reply.getInt(8)));
  }

  private ByteBuffer sized(ByteBuffer cdb, int least, int length) throws IOException {
    return device.ask(cdb.putShort(7, (short) length), least, length);
  }
}
