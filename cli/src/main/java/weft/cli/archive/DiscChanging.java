package weft.cli.archive;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import weft.age.Identities;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.disc.ArchiveHeading;
import weft.disc.DiscSet;
import weft.disc.GatheredDiscs;
import weft.disc.Restore;
import weft.embedded.EmbeddedStack;
import weft.files.IoErrors;
import weft.files.Trees;
import weft.model.Plural;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.SeenVolume;
import weft.scsi.DeviceName;
import weft.transfer.Gathering;
import weft.transfer.RemoteStores;
import weft.transfer.Witnesses;
import weft.workspace.Workspaces;

/** The options and the questions of the commands that take discs one at a time. */
final class DiscChanging {
  @Option(
      names = "--ask",
      negatable = true,
      description =
          "Ask for each disc that the drive should read. On a terminal that is the default.")
  @Nullable Boolean ask;

  @Option(
      names = "--lost",
      paramLabel = "DISC",
      description = "That disc is gone, so use its set's parity disc. It can be repeated.")
  List<String> lost = new ArrayList<>();

  @Option(
      names = "--as-is",
      description = "Finish with the discs that were read, even if more are needed.")
  boolean asIs;

  @Option(
      names = "--witness",
      paramLabel = "PLACE",
      description =
          "A workspace or remote store that may know of a later archive. By default, this workspace and WEFT_REMOTE.")
  List<String> witnesses = new ArrayList<>();

  static RemoteStores stores(Context context) {
    return new RemoteStores(
        context.directory(),
        context.environment(),
        EmbeddedStack.librariesOfAgent(Context.checkout()));
  }

  /** The one that a person loads. Several drives are read as they are. */
  static @Nullable String driveAmong(Context context, List<String> sources) {
    List<String> drives =
        sources.stream()
            .filter(
                source ->
                    !stores(context).isStore(source)
                        && DeviceName.isDevice(source)
                        && !Files.isRegularFile(context.resolve(Path.of(source))))
            .toList();
    return drives.size() == 1 ? drives.getFirst() : null;
  }

  /** Empty if it has stopped for want of discs, and has said so. */
  Optional<Gathering> gather(
      Context context,
      List<String> sources,
      Path folder,
      Identities identities,
      Predicate<String> projects)
      throws IOException {
    Terminal terminal = context.terminal();
    String drive = driveAmong(context, sources);
    boolean fresh = !GatheredDiscs.isIn(folder);
    Operator operator =
        new Operator(
            terminal, String.valueOf(drive), requireNonNullElse(ask, terminal.hasPerson()));
    Gathering gathering = new Gathering(folder, stores(context), identities, projects, operator);
    try {
      for (String disc : lost) {
        gathering.discs().markLost(volumeOf(disc));
      }
      NavigableSet<String> needed = gathering.run(sources, drive);
      if (operator.refusal != null) {
        throw operator.refusal;
      } else if (gathering.seen().isEmpty()) {
        throw new IOException("no disc was read; load one, and run it again");
      } else if ((needed.isEmpty() && !operator.stopped) || asIs) {
        return Optional.of(gathering);
      }
      terminal.problem(
          needed.isEmpty() ? "stopped, as you asked" : "still needed: " + String.join(", ", needed),
          "what was read is kept; run the same command again with the next disc. Name a disc that is gone with --lost, or finish without it with --as-is");
      return Optional.empty();
    } finally {
      if (fresh && gathering.seen().isEmpty()) {
        Trees.delete(folder);
      }
    }
  }

  /** A disc's name is its volume's, with a letter for the copy. */
  private static String volumeOf(String disc) {
    Matcher name =
        Pattern.compile(
                "(?i)([0-9]{4}-[0-9]{2}-[0-9]{2}-[0-9a-f]{8}-(?:[0-9]{1,4}|P))(?:[a-z][0-9]*)?(?:\\.iso)?")
            .matcher(disc.strip());
    if (!name.matches()) {
      throw Problem.Kind.INVALID.because(
          "'" + disc + "' is not the name of a disc",
          "write it as on the label, as in 2027-03-04-5f1c9a2b-2");
    }
    return name.group(1).toLowerCase(Locale.ROOT).replace('p', 'P');
  }

  /** Says what the labels tell of later archives, and returns what the witnesses know of any. */
  List<String> laterArchives(Context context, List<String> sources, DiscSet discs, Restore restore)
      throws IOException {
    Witnesses known = new Witnesses(discs.labels(), restore);
    for (ArchiveHeading newest : known.newestOfPlans()) {
      ArchiveHeading.Origin origin = requireNonNull(newest.origin());
      if (origin.next() != null && origin.next().isBefore(Instant.now())) {
        context
            .terminal()
            .line(
                "The last archive here of plan "
                    + newest.plan()
                    + " is no. "
                    + origin.number()
                    + ". The plan was to run again at "
                    + Terminal.time(origin.next())
                    + ", so look for no. "
                    + (origin.number() + 1));
      }
    }
    List<String> found = new ArrayList<>(known.gaps());
    RemoteStores stores = stores(context);
    for (String place : witnesses) {
      found.addAll(
          stores.isStore(place)
                  && !Files.isDirectory(context.resolve(Path.of(place)).resolve(".weft"))
              ? known.ofStore(stores.open(place))
              : known.ofWorkspace(context.resolve(Path.of(place))));
    }
    if (witnesses.isEmpty()) {
      Optional<String> remote =
          context
              .variable("WEFT_REMOTE")
              .filter(place -> stores.isStore(place) && !sources.contains(place));
      try {
        if (remote.isPresent()) {
          found.addAll(known.ofStore(stores.open(remote.get())));
        }
        if (Workspaces.rootOf(context.directory()).isPresent()) {
          found.addAll(known.ofWorkspace(context.directory()));
        }
      } catch (IOException | ProblemException e) {
        context
            .terminal()
            .problem(
                "no witness could say whether there is a later archive: " + e.getMessage(), null);
      }
    }
    return found;
  }

  private static final class Operator implements Gathering.Person {
    private final Terminal terminal;
    private final String drive;
    private final boolean asking;
    private @Nullable IOException refusal;
    private boolean stopped;

    Operator(Terminal terminal, String drive, boolean asking) {
      this.terminal = terminal;
      this.drive = drive;
      this.asking = asking;
    }

    @Override
    public Gathering.Answer ask(NavigableSet<String> needed) throws IOException {
      while (asking) {
        terminal.line(
            needed.isEmpty()
                ? "No further disc is needed, unless you have a later one."
                : "Still needed, in any order: " + String.join(", ", needed));
        Optional<String> line =
            terminal.ask(
                "Load a disc into "
                    + drive
                    + " and press Enter, or type "
                    + (needed.isEmpty() ? "" : "lost DISC, ")
                    + "done or stop: ");
        if (line.isEmpty()) {
          break;
        }
        List<String> words = List.of(line.get().strip().split("[\\s,]+", -1));
        String verb = words.getFirst().toLowerCase(Locale.ROOT);
        stopped = verb.equals("stop");
        try {
          if (verb.isEmpty() || verb.equals("done") || stopped) {
            return new Gathering.Answer(
                stopped
                    ? Gathering.Answer.Kind.STOP
                    : verb.isEmpty() ? Gathering.Answer.Kind.READ : Gathering.Answer.Kind.FINISH,
                List.of());
          } else if (verb.equals("lost") && (words.size() > 1 || needed.size() == 1)) {
            return new Gathering.Answer(
                Gathering.Answer.Kind.LOST,
                words.size() == 1
                    ? List.copyOf(needed)
                    : words.stream().skip(1).map(DiscChanging::volumeOf).toList());
          }
        } catch (ProblemException e) {
          terminal.problem(e.problem().detail(), e.problem().hint());
        }
      }
      return new Gathering.Answer(Gathering.Answer.Kind.STOP, List.of());
    }

    @Override
    public void read(SeenVolume volume) throws IOException {
      terminal.line(
          "Read "
              + volume.copy().image().volume()
              + (volume.mended() == 0
                  ? ""
                  : "; its parity repaired " + Plural.count(volume.mended(), "damaged sector"))
              + (volume.unreadable() == 0
                  ? ""
                  : "; " + Plural.count(volume.unreadable(), "file") + " could not be read"));
      terminal.flush();
    }

    @Override
    public void refused(IOException cause) {
      if (asking) {
        terminal.problem(IoErrors.describe(cause), null);
      } else {
        refusal = cause;
      }
    }
  }
}
