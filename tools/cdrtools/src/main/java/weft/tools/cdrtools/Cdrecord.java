package weft.tools.cdrtools;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.host.TimingDrive;
import weft.scsi.recording.DiscMaintenance;
import weft.scsi.recording.Session;
import weft.scsi.recording.Track;
import weft.scsi.recording.WriteMode;
import weft.scsi.recording.WriteSettings;

/** {@code cdrecord}: reads the whole command line and its inputs, and only then opens the drive. */
final class Cdrecord {
  private static final String[] ACTIONS = {
    "inq",
    "checkdrive",
    "prcap",
    "atip",
    "toc",
    "minfo",
    "media-info",
    "msinfo",
    "fix",
    "load",
    "lock",
    "abort",
    "reset",
    "setdropts"
  };

  private final ToolOutput console;
  private final List<Argument> arguments;
  private final DriveOptions drive;

  private Cdrecord(ToolOutput console, List<Argument> arguments) throws IOException {
    this.console = console;
    this.arguments = arguments;
    drive = new DriveOptions(console, arguments);
  }

  static List<Argument> parse(List<String> words) throws IOException {
    return Argument.parse(
        words,
        String.join(
            " ",
            DriveOptions.FLAGS,
            RecordOptions.FLAGS,
            FileTracks.FLAGS,
            String.join(" ", ACTIONS),
            "format"),
        String.join(" ", DriveOptions.VALUED, RecordOptions.VALUED, FileTracks.VALUED));
  }

  static int run(ToolOutput console, List<Argument> arguments) throws IOException {
    Cdrecord command = new Cdrecord(console, arguments);
    if (!command.drive.answersWithoutDrive() && !command.listsChoices()) {
      command.run();
    }
    return Optical.OK;
  }

  private void run() throws IOException {
    Optional<Medium> timed = Drivers.timed(value("driver").orElse("mmc_cd_dvd"));
    RecordOptions options =
        new RecordOptions(
            console,
            arguments,
            drive,
            timed.isPresent() || drive.drive.device().startsWith("sim:"));
    Optional<DiscMaintenance.Blanking> blanking = blanking();
    Inputs inputs = new Inputs(console);
    WriteMode mode = options.mode.orElse(has("clone") ? WriteMode.RAW96R : WriteMode.SAO);
    Optional<Session> session = SessionDraft.read(console, arguments, mode, inputs);
    if (options.mode.isEmpty()
        && (has("multi")
            || has("nofix")
            || session.stream()
                .flatMap(given -> given.tracks().stream())
                .anyMatch(track -> track.sectors() == Track.UNKNOWN))
        && !has("cuefile")
        && !has("clone")
        && !has("text")
        && !has("textfile")) {
      mode = WriteMode.TAO;
      session = SessionDraft.read(console, arguments, mode, inputs);
    }
    requireSomethingToDo(session.isPresent(), blanking.isPresent() || has("format"));
    if (has("waiti")) {
      console.tell("Waiting for data on stdin...\n");
      var _ = inputs.awaitStandardInput();
    }
    WriteSettings settings = options.settings(mode);
    if (timed.isPresent()) {
      time(
          timed.get(),
          session.orElseThrow(
              () -> new IOException("a timing simulator only writes tracks; name one")),
          options,
          settings);
      return;
    }
    try (Device device = drive.open()) {
      if (!has("msinfo")) {
        new DriveReports(console, device).identify(drive.verbosity(), has("inq") || has("prcap"));
      }
      act(device, options, settings);
      Burning burning =
          new Burning(
              console, device, options, drive.verbosity() > 0 || has("immed") || has("minbuf"));
      if (blanking.isPresent() || has("format")) {
        if (session.isPresent()) {
          DiscMaintenance.requireFitOnceErased(
              device, Burning.loaded(device), session.get(), settings);
          inputs.requireStarted();
        }
        burning.erase(blanking, has("format"), has("force"), settings);
      }
      if (session.isPresent()) {
        burning.write(session.get(), settings, has("verify"));
      }
      if (has("eject")) {
        device.controls().eject();
      }
    }
  }

  private void act(Device device, RecordOptions options, WriteSettings settings)
      throws IOException {
    if (has("reset")) {
      device.reset();
    }
    if (has("abort")) {
      device.writes().synchronizeCache();
      device.controls().lockTray(false);
    }
    if (has("load") || has("lock")) {
      device.controls().load();
      device.controls().lockTray(has("lock"));
    }
    if (has("prcap")) {
      new Capabilities(console, device).print();
    }
    if (has("setdropts") && !(has("force") && !device.queries().hasMedium())) {
      Medium medium = Burning.loaded(device);
      DiscMaintenance.prepare(device, medium, settings);
      Burning.setSpeed(device, medium, options.speed);
    }
    if (has("fix")) {
      console.print("Fixating...\n");
      DiscMaintenance.fixate(device, Burning.loaded(device), settings);
    }
    if (has("atip")) {
      new BlankReports(console, device).print(Burning.loaded(device));
    }
    DiscReports reports = new DiscReports(console, device);
    if (has("toc")) {
      reports.toc(Burning.loaded(device), drive.verbosity() > 1);
    }
    if (has("minfo") || has("media-info")) {
      reports.state(Burning.loaded(device));
    }
    if (has("msinfo")) {
      reports.sessionAddresses(Burning.loaded(device), settings);
    }
  }

  /** Here {@code -dummy} means that an underrun is only counted. */
  private void time(Medium medium, Session session, RecordOptions options, WriteSettings settings)
      throws IOException {
    if (has("verify") || has("blank") || has("format") || Argument.count(arguments, ACTIONS) > 0) {
      throw new IOException("a timing simulator keeps no disc, so it only writes tracks");
    }
    long buffer =
        Math.max(
            1 << 16,
            new Argument("CDR_SIMUL_BUFSIZE", console.variable("CDR_SIMUL_BUFSIZE").orElse("1m"))
                .bytes());
    TimingDrive simulator =
        new TimingDrive(
            medium, buffer, has("dummy") || options.asksForBurnFree(), System::nanoTime);
    Set<WriteSettings.Option> real =
        settings.options().stream()
            .filter(option -> option != WriteSettings.Option.DUMMY)
            .collect(Collectors.toSet());
    try (Device device = drive.open(value("driver").orElseThrow(), simulator)) {
      console.print(
          "Using simulation %s driver for timing/speed tests (%s). Nothing is recorded.\n",
          medium.title(), device);
      new Burning(console, device, options, drive.verbosity() > 0)
          .write(
              session,
              new WriteSettings(
                  settings.mode(),
                  real,
                  settings.transferBytes(),
                  settings.fifoBytes(),
                  settings.packetSectors(),
                  settings.layerBreak()),
              false);
      console.print("The simulated drive had %d buffer underruns.\n", simulator.underruns());
    }
  }

  private void requireSomethingToDo(boolean writes, boolean erases) throws IOException {
    Optional<Argument> action = Argument.last(arguments, ACTIONS);
    if (action.isPresent() && (writes || erases)) {
      throw new IOException(
          "-" + action.get().name() + " takes no track, blank= or -format; run it alone");
    }
    if (!writes && (has("verify") || (action.isEmpty() && !erases && !has("eject")))) {
      throw new IOException("No tracks specified. Need at least one; -help lists the options");
    }
  }

  private Optional<DiscMaintenance.Blanking> blanking() throws IOException {
    Optional<String> name =
        value("blank")
            .map(
                given ->
                    given
                        .toUpperCase(Locale.ROOT)
                        .replaceFirst("^DIS[CK]$", "ALL")
                        .replace("MINIMAL", "FAST"));
    Optional<DiscMaintenance.Blanking> blanking =
        Stream.of(DiscMaintenance.Blanking.values())
            .filter(each -> name.equals(Optional.of(each.name())))
            .findFirst();
    if (name.isPresent() && blanking.isEmpty()) {
      throw new IOException(
          "blank=" + value("blank").orElseThrow() + " is unknown; blank=help lists the types");
    }
    return blanking;
  }

  private boolean listsChoices() {
    Optional<String> help = Optional.of("help");
    if (value("blank").equals(help)) {
      console.tell(
          "Blanking options:\n\tall\t\tthe whole disc\n\tfast\t\tonly the PMA, the TOC and the pregap\n\ttrack\t\tthe last track\n\tunreserve\ta reserved track\n\ttrtail\t\tthe tail of the last track\n\tunclose\t\tthe lead-in and lead-out of the last session\n\tsession\t\tthe last session\n");
    } else if (value("driver").equals(help)) {
      Drivers.list(console);
    } else if (value("driveropts").equals(help)) {
      console.tell(
          "Driver options:\nburnfree\tLet the drive pause when its buffer runs empty; the default\nnoburnfree\tDo not\nlayerbreak\tBreak a dual-layer DVD at half of the data\nlayerbreak=val\tBreak it after that many sectors\n");
    } else {
      return false;
    }
    return true;
  }

  private boolean has(String name) {
    return Argument.count(arguments, name) > 0;
  }

  private Optional<String> value(String name) {
    return RecordOptions.value(arguments, name);
  }
}
