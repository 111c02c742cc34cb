package weft.scsi.host;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Sense;
import weft.scsi.command.SystemException;
import weft.scsi.command.Transport;

/** Linux's SG_IO, on /dev/sg* or /dev/sr*. It passes by the kernel's page cache. */
final class SgIoTransport implements Transport {
  private static final long SG_IO = 0x2285;
  private static final long SG_SCSI_RESET = 0x2284;
  private static final int RESET_DEVICE = 1;
  private static final int O_RDONLY = 0x0;
  private static final int O_RDWR = 0x2;
  private static final int O_EXCL = 0x80;
  private static final int O_NONBLOCK = 0x800;
  private static final int O_CLOEXEC = 0x80000;
  private static final int SENSE_BYTES = 64;
  private static final int DRIVER_SENSE = 8;

  // Offsets in struct sg_io_hdr, with 64-bit pointers.
  private static final int INTERFACE_ID = 0;
  private static final int DXFER_DIRECTION = 4;
  private static final int CMD_LEN = 8;
  private static final int MX_SB_LEN = 9;
  private static final int DXFER_LEN = 12;
  private static final int DXFERP = 16;
  private static final int CMDP = 24;
  private static final int SBP = 32;
  private static final int TIMEOUT = 40;
  private static final int STATUS = 64;
  private static final int SB_LEN_WR = 67;
  private static final int HOST_STATUS = 68;
  private static final int DRIVER_STATUS = 70;
  private static final int RESID = 72;
  private static final int HEADER_BYTES = 88;

  private final Path node;
  private final List<SgIoTransport> others = new ArrayList<>();
  private int descriptor;

  private SgIoTransport(Path node, int descriptor) {
    this.node = node;
    this.descriptor = descriptor;
  }

  /** {@code others} are the drive's other nodes, which it only holds. */
  static SgIoTransport open(Path node, List<Path> others) throws IOException {
    SgIoTransport transport = open(node);
    try {
      for (Path other : others) {
        transport.others.add(open(other));
      }
      return transport;
    } catch (IOException e) {
      transport.close();
      throw e;
    }
  }

  private static SgIoTransport open(Path node) throws IOException {
    if (!System.getProperty("os.name").equals("Linux") || ADDRESS.byteSize() != 8) {
      throw new IOException(node + ": real drives work on 64-bit Linux only");
    }
    if (Files.isRegularFile(node) || Files.isDirectory(node)) {
      throw new IOException(node + ": not a drive; a simulated recorder is named sim:FILE");
    }
    try {
      // Without O_NONBLOCK, /dev/sr* refuses a drive that is empty or holds a write-once disc.
      int flags = O_RDWR | O_EXCL | O_NONBLOCK | O_CLOEXEC;
      return new SgIoTransport(node, Libc.open(node.toString(), flags));
    } catch (Libc.Errno e) {
      throw explain(node, e);
    }
  }

  @Override
  public Reply execute(Request request) throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment data = arena.allocateFrom(JAVA_BYTE, request.dataBytes());
      MemorySegment sense = arena.allocate(SENSE_BYTES);
      MemorySegment header = arena.allocate(HEADER_BYTES, 8);
      header.set(JAVA_INT, INTERFACE_ID, 'S');
      header.set(JAVA_INT, DXFER_DIRECTION, directionOf(request));
      header.set(JAVA_BYTE, CMD_LEN, (byte) request.cdb().capacity());
      header.set(JAVA_BYTE, MX_SB_LEN, (byte) SENSE_BYTES);
      header.set(JAVA_INT, DXFER_LEN, request.data().capacity());
      header.set(ADDRESS, DXFERP, data);
      header.set(ADDRESS, CMDP, arena.allocateFrom(JAVA_BYTE, request.cdbBytes()));
      header.set(ADDRESS, SBP, sense);
      header.set(JAVA_INT, TIMEOUT, Math.toIntExact(request.timeout().toMillis()));

      Libc.ioctl(descriptor, SG_IO, header);

      if (request.direction() == Request.Direction.FROM_DEVICE) {
        MemorySegment.ofArray(request.dataBytes()).copyFrom(data);
      }
      return replyTo(node, request, header, sense);
    } catch (Libc.Errno e) {
      throw explain(node, e);
    }
  }

  static Reply replyTo(Path node, Request request, MemorySegment header, MemorySegment sense)
      throws IOException {
    int status = Byte.toUnsignedInt(header.get(JAVA_BYTE, STATUS));
    int host = header.get(JAVA_SHORT, HOST_STATUS);
    int driver = header.get(JAVA_SHORT, DRIVER_STATUS);
    if (status == 0 && (host != 0 || (driver & ~DRIVER_SENSE) != 0)) {
      throw new IOException(
          "%s: %s got no answer (host status %02X, driver status %02X); check the drive's cable"
              .formatted(node, request.describe(), host, driver));
    }
    int length = Byte.toUnsignedInt(header.get(JAVA_BYTE, SB_LEN_WR));
    return new Reply(
        status,
        Sense.parse(sense.asSlice(0, length).toArray(JAVA_BYTE)),
        Math.clamp(header.get(JAVA_INT, RESID), 0, request.data().capacity()));
  }

  private static int directionOf(Request request) {
    return switch (request.direction()) {
      case NONE -> -1;
      case TO_DEVICE -> -2;
      case FROM_DEVICE -> -3;
    };
  }

  private static IOException explain(Path node, Libc.Errno failure) {
    String cause =
        switch (failure.number()) {
          case 1, 13 -> "permission denied; join the group that owns it, usually cdrom";
          case 2, 6, 19 -> "no such drive; drives are named /dev/sr0, /dev/sg0 and so on";
          case 16 -> "the drive is busy; unmount its disc, or stop the program that uses it";
          case 25 -> "not a SCSI device";
          default -> failure.getMessage();
        };
    return new SystemException(node + ": " + cause, failure.number());
  }

  /** The kernel looks at the tray when the block node is opened, and not while it is held. */
  @Override
  public void noteTrayMoved() {
    try {
      Libc.close(Libc.open(node.toString(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    } catch (Libc.Errno _) {
      // The generic node refuses a second open, and has no size to correct.
    }
    others.forEach(SgIoTransport::noteTrayMoved);
  }

  /** A USB bridge takes 120 KiB, and the kernel would refuse more. */
  @Override
  public int largestTransfer() {
    return 120 << 10;
  }

  @Override
  public void reset() throws IOException {
    try (Arena arena = Arena.ofConfined()) {
      Libc.ioctl(descriptor, SG_SCSI_RESET, arena.allocateFrom(JAVA_INT, RESET_DEVICE));
    } catch (Libc.Errno e) {
      throw explain(node, e);
    }
  }

  @Override
  public void close() throws IOException {
    for (SgIoTransport other : others) {
      other.close();
    }
    int open = descriptor;
    descriptor = -1;
    if (open >= 0) {
      Libc.close(open);
    }
  }
}
