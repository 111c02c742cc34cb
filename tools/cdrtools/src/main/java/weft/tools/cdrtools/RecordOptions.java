package weft.tools.cdrtools;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import weft.scsi.recording.WriteMode;
import weft.scsi.recording.WriteSettings;

/** The general options of {@code cdrecord}, checked before a drive is opened. */
final class RecordOptions {
  static final String FLAGS =
      "dummy multi dao sao tao raw raw96r raw96p raw16 packet noclose nofix overburn ignsize immed force verify waiti clone text cdi eject";
  static final String VALUED =
      "speed fs gracetime driver driveropts pktsize minbuf blank cuefile textfile mcn";

  private static final Map<String, WriteMode> MODES =
      Map.of(
          "dao",
          WriteMode.SAO,
          "sao",
          WriteMode.SAO,
          "tao",
          WriteMode.TAO,
          "raw",
          WriteMode.RAW96R,
          "raw96r",
          WriteMode.RAW96R,
          "raw96p",
          WriteMode.RAW96P,
          "raw16",
          WriteMode.RAW16,
          "packet",
          WriteMode.PACKET);
  private static final Map<String, WriteSettings.Option> OPTIONS =
      Map.of(
          "dummy",
          WriteSettings.Option.DUMMY,
          "multi",
          WriteSettings.Option.MULTI,
          "noclose",
          WriteSettings.Option.NO_CLOSE,
          "nofix",
          WriteSettings.Option.NO_FIX,
          "overburn",
          WriteSettings.Option.OVERBURN,
          "ignsize",
          WriteSettings.Option.IGNORE_SIZE,
          "immed",
          WriteSettings.Option.IMMEDIATE);
  private static final String VENDOR_OPTIONS =
      "varirec|gigarec|audiomaster|(no)?(forcespeed|speedread|singlesession|hidecdr)|tattoo(info|file)";
  private static final int DEFAULT_GRACE = 9;
  private static final int LEAST_GRACE = 3;

  final Optional<WriteMode> mode;

  /** A multiple of the medium's single speed; empty for the highest. */
  final OptionalInt speed;

  final int graceSeconds;

  private final Set<WriteSettings.Option> options = EnumSet.of(WriteSettings.Option.BURN_FREE);
  private final int transferBytes;
  private final long fifoBytes;
  private final int packetSectors;
  private boolean burnFreeAsked;
  private long layerBreak = WriteSettings.NO_BREAK;

  RecordOptions(ToolOutput console, List<Argument> arguments, DriveOptions drive, boolean simulated)
      throws IOException {
    Set<WriteMode> modes =
        arguments.stream()
            .filter(argument -> MODES.containsKey(argument.name()))
            .map(argument -> requireNonNull(MODES.get(argument.name())))
            .collect(Collectors.toSet());
    packetSectors =
        Argument.last(arguments, "pktsize").isEmpty()
            ? 0
            : Argument.last(arguments, "pktsize").orElseThrow().number(1, 32);
    mode = packetSectors > 0 ? Optional.of(WriteMode.PACKET) : modes.stream().findFirst();
    require(
        modes.stream().allMatch(mode.orElse(WriteMode.SAO)::equals),
        "only one write mode can be given");
    OPTIONS.forEach(
        (name, option) -> {
          if (Argument.count(arguments, name) > 0) {
            options.add(option);
          }
        });
    require(
        !options.contains(WriteSettings.Option.NO_CLOSE)
            || mode.equals(Optional.of(WriteMode.PACKET)),
        "-noclose needs -packet");
    require(
        !options.contains(WriteSettings.Option.DUMMY)
            || Argument.count(arguments, "verify", "blank", "format", "fix") == 0,
        "-dummy leaves the disc as it is, so it goes with none of -verify, blank=, -format and -fix");
    if (options.contains(WriteSettings.Option.NO_CLOSE)) {
      options.add(WriteSettings.Option.NO_FIX);
    }
    Optional<String> wanted =
        value(arguments, "speed")
            .or(drive.drive::speed)
            .or(() -> drive.defaults.variable("CDR_SPEED"))
            .filter(text -> !text.equals("-1"));
    speed =
        wanted.isEmpty()
            ? OptionalInt.empty()
            : OptionalInt.of(
                new Argument("speed", wanted.get().replaceFirst("(\\.\\d*)?[xX]?$", ""))
                    .number(0, 1000));
    transferBytes = drive.transferBytes(64 << 10);
    fifoBytes =
        fifoBytes(
            value(arguments, "fs")
                .or(drive.drive::fifo)
                .or(() -> drive.defaults.variable("CDR_FIFOSIZE"))
                .orElse("4m"),
            drive.defaults);
    // The grace time keeps a volume manager off the disc, and a file has none.
    int grace =
        new Argument(
                "gracetime",
                value(arguments, "gracetime").orElse(simulated ? "0" : "" + DEFAULT_GRACE))
            .number(0, 999);
    graceSeconds = simulated ? grace : Math.max(LEAST_GRACE, grace);
    for (String option :
        value(arguments, "driveropts")
            .or(drive.drive::options)
            .map(list -> List.of(list.split(",", -1)))
            .orElse(List.of())) {
      driverOption(option);
    }
    if (Argument.last(arguments, "minbuf").isPresent()) {
      console.warn(
          "minbuf="
              + Argument.last(arguments, "minbuf").orElseThrow().number(25, 95)
              + " has no effect on Linux, which shares the bus by itself");
    }
  }

  /** Whether underrun protection is on by the user's word, and not just by default. */
  boolean asksForBurnFree() {
    return burnFreeAsked && options.contains(WriteSettings.Option.BURN_FREE);
  }

  WriteSettings settings(WriteMode chosen) {
    return new WriteSettings(chosen, options, transferBytes, fifoBytes, packetSectors, layerBreak);
  }

  private void driverOption(String option) throws IOException {
    String[] parts = option.split("=", 2);
    switch (parts[0]) {
      case "burnfree", "burnproof" -> {
        options.add(WriteSettings.Option.BURN_FREE);
        burnFreeAsked = true;
      }
      case "noburnfree", "noburnproof" -> options.remove(WriteSettings.Option.BURN_FREE);
      case "layerbreak" ->
          layerBreak =
              parts.length == 1 ? 0 : new Argument(parts[0], parts[1]).number(16, 999_999_999);
      default ->
          throw new IOException(
              "driveropts="
                  + parts[0]
                  + (parts[0].matches(VENDOR_OPTIONS)
                      ? " is for one vendor's drives, and is not supported"
                      : " is unknown")
                  + "; driveropts=help lists the options");
    }
  }

  private static long fifoBytes(String text, Defaults defaults) throws IOException {
    long wanted = new Argument("fs", text).bytes();
    Optional<String> most = defaults.inFile("CDR_MAXFIFOSIZE");
    long bytes =
        most.isPresent()
            ? Math.min(wanted, new Argument("CDR_MAXFIFOSIZE", most.get()).bytes())
            : wanted;
    require(
        bytes <= Runtime.getRuntime().maxMemory() / 2,
        "fs="
            + text
            + " is over half of the "
            + (Runtime.getRuntime().maxMemory() >> 20)
            + " MB that this program may use; give less");
    return bytes;
  }

  static Optional<String> value(List<Argument> arguments, String name) {
    return Argument.last(arguments, name).map(Argument::value);
  }

  private static void require(boolean holds, String cause) throws IOException {
    if (!holds) {
      throw new IOException(cause);
    }
  }
}
