package weft.tools.cdrtools;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.locks.LockSupport;
import weft.scsi.cd.Msf;
import weft.scsi.command.Controls;
import weft.scsi.command.Device;
import weft.scsi.command.DiscInformation;
import weft.scsi.command.Medium;
import weft.scsi.command.ScsiException;
import weft.scsi.command.Sense;
import weft.scsi.recording.DiscMaintenance;
import weft.scsi.recording.Recording;
import weft.scsi.recording.Session;
import weft.scsi.recording.WriteMode;
import weft.scsi.recording.WriteSettings;

/** The steps that change a disc, with the tray locked. Whatever ends them, it is unlocked again. */
final class Burning {
  private final ToolOutput console;
  private final Device device;
  private final RecordOptions options;
  private final boolean verbose;
  private boolean warned;

  private interface Work {
    void run() throws IOException;
  }

  Burning(ToolOutput console, Device device, RecordOptions options, boolean verbose) {
    this.console = console;
    this.device = device;
    this.options = options;
    this.verbose = verbose;
  }

  /** Closes the tray if it is open. */
  static Medium loaded(Device device) throws IOException {
    if (!device.queries().hasMedium()) {
      try {
        device.controls().load();
      } catch (ScsiException _) {
        // A slot or a laptop's tray cannot load, and the next question says that it is empty.
      }
    }
    return device.queries().medium();
  }

  /** A drive that will not be asked for its highest speed uses its own choice. */
  static void setSpeed(Device device, Medium medium, OptionalInt factor) throws IOException {
    try {
      device
          .controls()
          .setSpeed(
              medium,
              Controls.FASTEST,
              factor.isEmpty()
                  ? Controls.FASTEST
                  : (int) Math.ceil(Math.max(1, factor.getAsInt()) * medium.family().singleSpeed())
                      + 1);
    } catch (ScsiException e) {
      if (factor.isPresent() && !e.sense().equals(Sense.INVALID_OPCODE)) {
        throw e;
      }
    }
  }

  /** With {@code force}, blanking is tried whatever the drive says of the disc. */
  void erase(
      Optional<DiscMaintenance.Blanking> blanking,
      boolean format,
      boolean force,
      WriteSettings settings)
      throws IOException {
    Medium medium = loaded(device);
    if (blanking.isPresent() && !force) {
      DiscMaintenance.requireBlankable(device, medium);
    }
    if (format) {
      DiscMaintenance.requireFormattable(device, medium);
    }
    locked(
        medium,
        () -> {
          announce(medium, blanking.isPresent() ? "BLANK" : "FORMAT", settings);
          long start = System.nanoTime();
          if (blanking.isPresent()) {
            DiscMaintenance.blank(
                device, blanking.get(), settings.has(WriteSettings.Option.IMMEDIATE));
          }
          if (format) {
            console.print("Formatting media\n");
            DiscMaintenance.format(device, device.queries().medium());
          }
          printTime(blanking.isPresent() ? "Blanking" : "Formatting", start);
        });
  }

  void write(Session session, WriteSettings settings, boolean verify) throws IOException {
    Medium medium = loaded(device);
    try (Recording recording =
        new Recording(device, medium, session, settings, console.interrupted()::get)) {
      checkOpenSession(medium, recording, settings);
      BurnMeter meter = new BurnMeter(console, device, medium, verbose);
      if (verbose) {
        meter.printPlan(recording, settings);
      }
      if (recording.needed() > recording.room()) {
        console.warn(FrontEndPhrases.TOO_LARGE);
      }
      locked(
          medium,
          () -> {
            announce(medium, titleOf(medium, settings), settings);
            burn(medium, recording, meter, settings);
            check(recording, meter, verify, settings);
          });
      Recording.FifoUse fifo = recording.fifoUse();
      if (verbose) {
        console.warn("fifo had " + fifo.blocks() + " puts and " + fifo.blocks() + " gets.");
        console.warn(
            "fifo was "
                + fifo.emptyTimes()
                + " times empty and "
                + fifo.fullTimes()
                + " times full, min fill was "
                + fifo.lowest()
                + "%.");
      }
    }
  }

  /**
   * A drive cannot tell a session from -nofix from that of a burn that broke off, so the user must.
   */
  private void checkOpenSession(Medium medium, Recording recording, WriteSettings settings)
      throws IOException {
    if (medium.writing() == Medium.Writing.OVERWRITE
        || device.queries().disc().lastSession() == 0
        || settings.has(WriteSettings.Option.NO_FIX)) {
      return;
    }
    String state =
        device
            + " holds a "
            + medium.title()
            + " whose last session is open, from -nofix or a burn that broke off";
    if (options.mode.filter(mode -> mode == WriteMode.TAO || mode == WriteMode.PACKET).isEmpty()) {
      throw new IOException(state + "; load a blank, or add to it with -tao");
    }
    console.warn(
        "WARNING: " + state + "; this goes behind what is there, at sector " + recording.start());
  }

  private void burn(Medium medium, Recording recording, BurnMeter meter, WriteSettings settings)
      throws IOException {
    if (verbose) {
      console.print("Waiting for reader process to fill input buffer ... ");
    }
    recording.awaitInput();
    if (verbose) {
      console.print("input buffer ready.\n");
      if (medium.family() == Medium.Family.CD && settings.mode() == WriteMode.SAO) {
        console.print(
            "Sending CUE sheet...\nWriting pregap for track %d at %d\n",
            recording.tracks().getFirst().number(), recording.start() - Msf.PAUSE);
      } else if (settings.mode().isRaw()) {
        console.print("Writing lead-in...\n");
      }
    }
    long start = System.nanoTime();
    recording.write(meter);
    printTime("Writing ", start);
    meter.printAverages();
    if (!settings.has(WriteSettings.Option.NO_FIX)) {
      if (verbose) {
        console.print("Fixating...\n");
      }
      start = System.nanoTime();
      recording.fixate();
      printTime("Fixating", start);
    }
  }

  /** After an error at the very end, only the disc can say whether it is good. */
  private void check(Recording recording, BurnMeter meter, boolean verify, WriteSettings settings)
      throws IOException {
    List<ScsiException> doubts = recording.doubts();
    if (!doubts.isEmpty() && settings.has(WriteSettings.Option.DUMMY)) {
      throw doubts.getFirst();
    }
    doubts.forEach(
        doubt -> console.warn("WARNING: " + doubt.getMessage() + "; reading the disc back"));
    if (verify || !doubts.isEmpty()) {
      console.print("Verifying...\n");
      try {
        recording.verify(meter.verifying());
      } catch (IOException e) {
        throw doubts.isEmpty() || e.getCause() != null || e instanceof InterruptedIOException
            ? e
            : new IOException(e.getMessage(), doubts.getFirst());
      }
      console.print("%sVerified: the disc holds what was sent.\n", verbose ? "\n" : "");
    }
  }

  private void locked(Medium medium, Work work) throws IOException {
    setSpeed(device, medium, options.speed);
    device.controls().lockTrayIfItCan(true);
    try {
      work.run();
    } catch (IOException e) {
      try {
        device.writes().synchronizeCache();
      } catch (IOException _) {
        // This only ends a write that is under way; the first failure is the one to report.
      }
      console.tell("\n");
      console.warn(stateOfDisc());
      throw e;
    } finally {
      device.controls().lockTrayIfItCan(false);
    }
  }

  private String stateOfDisc() {
    try {
      Medium medium = device.queries().medium();
      DiscInformation disc = device.queries().disc();
      String again =
          disc.erasable() ? "blank=fast makes it blank again" : "it cannot be made blank again";
      return "the "
          + medium.title()
          + (medium.writing() == Medium.Writing.OVERWRITE
              ? " may be partly overwritten; it can be written again"
              : switch (disc.status()) {
                case BLANK -> " is still blank";
                case APPENDABLE ->
                    disc.lastSession() == 0
                        ? " has only closed sessions, and takes more"
                        : " is partly written, and "
                            + (device.queries().track(disc.lastTrack()).writable()
                                ? "its session is open; -fix may close it, and "
                                : "is spoilt; ")
                            + again;
                case CLOSED, RANDOM_ACCESS ->
                    " is closed, but not known to hold all the data; " + again;
              });
    } catch (IOException e) {
      return "the drive does not say what state the disc is in; check it with -minfo";
    }
  }

  private void announce(Medium medium, String mode, WriteSettings settings) throws IOException {
    String kind = settings.has(WriteSettings.Option.DUMMY) ? "dummy" : "real";
    console.print(
        "Starting to write CD/DVD at speed %5.1f in %s %s mode for %s session.\n",
        speedOf(medium), kind, mode, settings.has(WriteSettings.Option.MULTI) ? "multi" : "single");
    if (!warned) {
      console.print(
          "Last chance to quit, starting %s write in %4d seconds.", kind, options.graceSeconds);
      for (int tenths = options.graceSeconds * 10 - 1; tenths >= 0; tenths--) {
        console.requireUninterrupted();
        LockSupport.parkNanos(100_000_000);
        if (tenths % 10 == 0) {
          console.print("%s%4d seconds.", "\b".repeat(13), tenths / 10);
        }
      }
      console.print(" Operation starts.\n");
      warned = true;
    }
    console.requireUninterrupted();
  }

  /** As the drive has it, if it says. */
  private double speedOf(Medium medium) throws IOException {
    return Device.ifSupported(() -> device.queries().modePage(Capabilities.PAGE))
        .map(Capabilities::writeSpeed)
        .filter(speed -> speed > 0)
        .map(speed -> speed / medium.family().singleSpeed())
        .orElse((double) options.speed.orElse(0));
  }

  private static String titleOf(Medium medium, WriteSettings settings) {
    if (medium.family() != Medium.Family.CD) {
      return medium.writing() == Medium.Writing.DVD_MINUS
              && (settings.mode() != WriteMode.SAO || settings.has(WriteSettings.Option.MULTI))
          ? "PACKET"
          : "SAO";
    }
    return (settings.mode().isRaw() ? "RAW/" : "") + settings.mode();
  }

  private void printTime(String what, long start) throws IOException {
    if (verbose) {
      console.print("%s time: %8.3fs\n", what, (System.nanoTime() - start) / 1e9);
    }
  }
}
