package weft.tools.cdrtools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import weft.scsi.DeviceName;
import weft.scsi.command.Device;
import weft.scsi.command.Identity;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.ScsiException;
import weft.scsi.command.Sense;
import weft.scsi.command.Transport;
import weft.scsi.host.ScsiAddress;

/** The options that name a drive and say how to talk to it, which all three commands have. */
final class DriveOptions {
  static final String FLAGS = "V Verbose d silent s scanbus help h version v verbose";
  static final String VALUED = "dev debug kdebug kd timeout ts scgopts";

  private static final int DEFAULT_TIMEOUT = 40;
  private static final int SHOWN_BYTES = 512;
  private static final List<String> TYPES =
      List.of(
          "Disk",
          "Tape",
          "Printer",
          "Processor",
          "WORM",
          "CD-ROM",
          "Scanner",
          "Optical Storage",
          "Juke Box",
          "Communication");

  final Defaults defaults;
  final Defaults.Drive drive;

  private final ToolOutput console;
  private final List<Argument> arguments;
  private final Duration timeout;
  private final boolean debug;

  DriveOptions(ToolOutput console, List<Argument> arguments) throws IOException {
    this.console = console;
    this.arguments = arguments;
    defaults = new Defaults(console);
    drive =
        defaults.drive(
            Argument.last(arguments, "dev").map(Argument::value).filter(name -> !isHelp(name)));
    timeout =
        Duration.ofSeconds(
            Argument.last(arguments, "timeout")
                .orElse(new Argument("timeout", "" + DEFAULT_TIMEOUT))
                .number(1, 86_400));
    debug =
        Argument.count(arguments, "d")
                + Argument.last(arguments, "debug").orElse(new Argument("debug", "0")).number(0, 99)
            > 0;
    Argument.last(arguments, "kdebug", "kd")
        .ifPresent(_ -> console.warn("kdebug= has no effect on Linux"));
    if (Argument.last(arguments, "scgopts")
        .filter(option -> !option.value().equals("ignore-resid"))
        .isPresent()) {
      throw new IOException("scgopts= takes only ignore-resid");
    }
  }

  /** How often {@code -v} was given. */
  int verbosity() {
    return Argument.count(arguments, "v", "verbose");
  }

  int transferBytes(int otherwise) throws IOException {
    Optional<Argument> given = Argument.last(arguments, "ts");
    long bytes = given.isPresent() ? given.get().bytes() : otherwise;
    if (bytes < Device.SECTOR) {
      throw new IOException("ts= must be at least one sector, 2k");
    }
    return (int) Math.min(bytes, 1 << 24);
  }

  /**
   * Does what {@code -help}, {@code -version}, {@code dev=help} or {@code -scanbus} asks, if one
   * was given.
   */
  boolean answersWithoutDrive() throws IOException {
    if (Argument.count(arguments, "help", "h") > 0) {
      try (InputStream text =
          requireNonNull(
              DriveOptions.class.getResourceAsStream(
                  console.command().equals("cdrecord") ? "cdrecord.txt" : "readcd.txt"))) {
        console.print(
            "%s", new String(text.readAllBytes(), UTF_8).replace("COMMAND", console.command()));
      }
    } else if (Argument.count(arguments, "version") > 0) {
      printVersion();
    } else if (Argument.last(arguments, "dev").filter(name -> isHelp(name.value())).isPresent()) {
      console.print(
          "Supported SCSI transports for this platform:\n\nTransport name:\t\tsg\nTransport descr.:\tLinux SG_IO\nTarget specifier:\tbus,target,lun or a path\nTarget example:\t\t1,0,0 or /dev/sr0\n\nTransport name:\t\tRSCSI\nTransport descr.:\tRemote SCSI\nTransp. layer ind.:\tREMOTE:\nTarget example:\t\tREMOTE:user@host:1,0,0\n\nTransport name:\t\tsim\nTransport descr.:\tA simulated recorder, whose disc is a file\nTransp. layer ind.:\tsim:\nTarget example:\t\tsim:disc.iso,media=cd-r\n");
    } else if (Argument.count(arguments, "scanbus") > 0) {
      printBuses(name().scan());
    } else {
      return false;
    }
    return true;
  }

  /** Front ends choose their features by the first line's name and number. */
  void printVersion() throws IOException {
    console.print(
        "%s 3.02 (compatible; this is Weft %s)\n",
        console.command().equals("cdrecord") ? "Cdrecord-ProDVD-ProBD-Clone" : console.command(),
        Objects.requireNonNullElse(
            DriveOptions.class.getPackage().getImplementationVersion(), "unpackaged"));
  }

  /** Refuses a device that is not an optical drive, which a write meant for one could ruin. */
  Device open() throws IOException {
    DeviceName name = name();
    if (debug) {
      console.tell("dev: '%s', timeout %d s\n", name, timeout.toSeconds());
    }
    Device device = open(name.toString(), name.connect());
    try {
      Identity identity = device.queries().identity();
      if (identity.type() != Identity.OPTICAL) {
        throw new IOException(name + " is " + identity.model() + ", which is not an optical drive");
      }
      return device;
    } catch (IOException | RuntimeException e) {
      device.close();
      throw e;
    }
  }

  Device open(String name, Transport transport) {
    int level = Argument.count(arguments, "V", "Verbose");
    Transport used =
        Argument.count(arguments, "scgopts") > 0 ? new IgnoringResid(transport) : transport;
    return new Device(name, level == 0 ? used : new Traced(used, level > 1), timeout);
  }

  /** The command, its status and its decoded sense; under {@code -silent}, nothing. */
  static void report(ToolOutput console, List<Argument> arguments, ScsiException failure) {
    if (Argument.count(arguments, "silent", "s") > 0) {
      return;
    }
    Sense sense = failure.sense();
    console.warn(
        "Input/output error. "
            + failure.request().title().toLowerCase(Locale.ROOT)
            + ": scsi sendcmd: no error");
    console.tell(
        "CDB:  %s\nstatus: 0x%X (%s)\nSense Bytes: %s\nSense Key: 0x%X %s, Segment 0\nSense Code: 0x%02X Qual 0x%02X (%s) Fru 0x0\n",
        hex(failure.request().cdbBytes()),
        failure.reply().status(),
        failure.reply().title(),
        hex(sense.toBytes()),
        sense.key(),
        titled(sense.keyName()),
        sense.code(),
        sense.qualifier(),
        sense.meaning());
    if (failure.reply().isShort()) {
      console.tell("resid: %d bytes were not transferred\n", failure.reply().missing());
    }
  }

  static String typeOf(Identity identity) {
    return (identity.removable() ? "Removable " : "")
        + (identity.type() < TYPES.size() ? TYPES.get(identity.type()) : "unknown");
  }

  private DeviceName name() throws IOException {
    try {
      return DeviceName.parse(drive.device(), console.directory(), console.environment());
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void printBuses(SortedMap<ScsiAddress, Identity> devices) throws IOException {
    if (devices.isEmpty()) {
      throw new IOException("no SCSI device was found; a simulated recorder is named dev=sim:FILE");
    }
    for (int bus : devices.keySet().stream().map(ScsiAddress::bus).distinct().toList()) {
      console.print("scsibus%d:\n", bus);
      SortedSet<ScsiAddress> places =
          new TreeSet<>(
              devices.subMap(new ScsiAddress(bus, 0, 0), new ScsiAddress(bus + 1, 0, 0)).keySet());
      IntStream.range(0, 8).forEach(target -> places.add(new ScsiAddress(bus, target, 0)));
      for (ScsiAddress place : places) {
        Identity found = devices.get(place);
        console.print(
            "\t%s\t%3d) %s\n",
            place,
            bus * 100 + place.target(),
            found == null
                ? "*"
                : "'%-8s' '%-16s' '%-4s' %s"
                    .formatted(found.vendor(), found.product(), found.revision(), typeOf(found)));
      }
    }
  }

  private static boolean isHelp(String name) {
    return name.matches("(?i)help:?");
  }

  private static String hex(byte[] bytes) {
    return HexFormat.ofDelimiter(" ")
        .withUpperCase()
        .formatHex(bytes, 0, Math.min(bytes.length, SHOWN_BYTES));
  }

  private static String titled(String words) {
    return Pattern.compile("\\b[a-z]")
        .matcher(words)
        .replaceAll(letter -> letter.group().toUpperCase(Locale.ROOT));
  }

  /** Shows each command on standard error. */
  private final class Traced extends ForwardingTransport {
    private final boolean withData;

    Traced(Transport transport, boolean withData) {
      super(transport);
      this.withData = withData;
    }

    @Override
    public Reply execute(Request request) throws IOException {
      console.tell(
          "\nExecuting '%s' command, timeout %ds\nCDB:  %s\n",
          request.title().toLowerCase(Locale.ROOT),
          request.timeout().toSeconds(),
          hex(request.cdbBytes()));
      long start = System.nanoTime();
      Reply reply = super.execute(request);
      if (withData && request.dataBytes().length > 0) {
        console.tell(
            "%s %d bytes: %s\n",
            request.direction() == Request.Direction.TO_DEVICE ? "Sent" : "Got",
            request.dataBytes().length,
            hex(request.dataBytes()));
      }
      console.tell(
          "%scmd finished after %.3fs\n",
          reply.status() == 0 ? "" : reply.describe() + "\n", (System.nanoTime() - start) / 1e9);
      return reply;
    }
  }

  /** For an adapter that reports whole transfers as short. */
  private static final class IgnoringResid extends ForwardingTransport {
    IgnoringResid(Transport transport) {
      super(transport);
    }

    @Override
    public Reply execute(Request request) throws IOException {
      return super.execute(request).withMissing(0);
    }
  }
}
