package weft.scsi.simulator;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import weft.scsi.cd.Sector;
import weft.scsi.command.Medium;
import weft.scsi.command.Transport;

/** What follows the file in a simulated recorder's name. */
public final class SimulatorOptions {
  private static final String MEDIA =
      "cd-r, cd-rw, dvd-r, dvd-rw, dvd+r, dvd+rw, dvd-r-dl, dvd+r-dl, dvd-ram, bd-r or bd-re";
  private static final String OPTIONS =
      "media=, formatted, capacity=, bad-sector=, misread=, short-read=, ignore-fua, c2=, underrun=, not-ready=, tray-open=, manual-tray, power-lost=, close-error, close-time=, delay= and trace=";

  final Set<Integer> badSectors = new TreeSet<>();

  /** The drive gives these a wrong byte and good status. The disc is sound. */
  final Set<Integer> misread = new HashSet<>();

  /** How many bytes of each such sector are read wrong. */
  final Map<Integer, Integer> wrongBytes = new HashMap<>();

  @Nullable Medium medium;
  @Nullable Path trace;
  OptionalInt capacity = OptionalInt.empty();
  OptionalInt underrun = OptionalInt.empty();
  OptionalInt trayOpen = OptionalInt.empty();
  OptionalInt powerLost = OptionalInt.empty();
  OptionalInt shortRead = OptionalInt.empty();
  boolean ignoreFua;
  boolean manualTray;
  int closeMinutes;
  boolean formatted;
  boolean closeError;
  int notReady;
  int delay;

  private SimulatorOptions() {}

  /** Throws {@link IllegalArgumentException} with a message for the user. */
  public static SimulatorOptions parse(String text) {
    SimulatorOptions options = new SimulatorOptions();
    for (String option : text.isEmpty() ? new String[0] : text.split(",", -1)) {
      String[] pair = option.split("=", 2);
      options.set(pair[0].strip(), pair.length == 2 ? pair[1].strip() : "");
    }
    return options;
  }

  /** Loads the disc that FILE holds, or a blank. A relative trace file is beside FILE. */
  public Transport open(Path file) throws IOException {
    Path path = file.toAbsolutePath();
    Transport recorder = new SimulatedRecorder(SimulatedDisc.load(path, this), this);
    return trace == null ? recorder : new CommandTrace(recorder, path.resolveSibling(trace));
  }

  private void set(String name, String value) {
    switch (name) {
      case "media" -> medium = mediumNamed(value);
      case "formatted" -> formatted = flag(name, value);
      case "capacity" -> capacity = OptionalInt.of(number(name, "a count of sectors", value));
      case "bad-sector" -> badSectors.add(sector(name, value));
      case "misread" -> misread.add(sector(name, value));
      case "c2" -> addWrongBytes(value);
      case "underrun" -> underrun = OptionalInt.of(sector(name, value));
      case "not-ready" -> notReady = number(name, "a count of commands", value);
      case "tray-open" -> trayOpen = OptionalInt.of(sector(name, value));
      case "power-lost" -> powerLost = OptionalInt.of(sector(name, value));
      case "close-error" -> closeError = flag(name, value);
      case "close-time" -> closeMinutes = number(name, "minutes", value);
      case "short-read" -> shortRead = OptionalInt.of(sector(name, value));
      case "ignore-fua" -> ignoreFua = flag(name, value);
      case "manual-tray" -> manualTray = flag(name, value);
      case "delay" -> delay = number(name, "milliseconds", value);
      case "trace" -> trace = traceFile(value);
      default ->
          throw new IllegalArgumentException(
              "the simulated recorder has no option '" + name + "'; it takes " + OPTIONS);
    }
  }

  private void addWrongBytes(String value) {
    String[] pair = value.split(":", -1);
    int count = pair.length == 2 ? number("c2", "SECTOR:COUNT", pair[1]) : 0;
    if (count < 1 || count > Sector.BYTES) {
      throw new IllegalArgumentException(
          "c2 takes SECTOR:COUNT, with 1 to 2352 bytes, not '" + value + "'");
    }
    wrongBytes.put(sector("c2", pair[0]), count);
  }

  private static Medium mediumNamed(String name) {
    return Medium.named(name)
        .filter(medium -> medium.writing() != Medium.Writing.NONE)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the simulated recorder has no medium '" + name + "'; use " + MEDIA));
  }

  private static Path traceFile(String name) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("trace takes a file's name");
    }
    return Path.of(name);
  }

  private static boolean flag(String name, String value) {
    if (!value.isEmpty()) {
      throw new IllegalArgumentException(name + " takes no value; leave out '=" + value + "'");
    }
    return true;
  }

  private static int sector(String name, String text) {
    return number(name, "a sector number", text);
  }

  private static int number(String name, String meaning, String text) {
    if (!text.matches("[0-9]{1,9}")) {
      throw new IllegalArgumentException(name + " takes " + meaning + ", not '" + text + "'");
    }
    return Integer.parseInt(text);
  }
}
