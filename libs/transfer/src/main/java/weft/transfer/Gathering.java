package weft.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.age.Identities;
import weft.disc.DiscCover;
import weft.disc.DiscLabel;
import weft.disc.DiscSet;
import weft.disc.DiscSource;
import weft.disc.GatheredDiscs;
import weft.disc.Restore;
import weft.disc.Stamp;
import weft.disc.StoredImage;
import weft.disc.parity.SectorSource;
import weft.files.Durable;
import weft.files.StoreFiles;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.archive.ArchiveCover;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Image;
import weft.protocol.archive.SeenVolume;
import weft.protocol.archive.TeamState;

/**
 * Reads the discs that a restore needs into a folder: from image files, from remote stores, and
 * from one drive, for which it asks a person. It can be stopped at any time, and goes on from
 * there.
 */
public final class Gathering {
  private final Path folder;
  private final RemoteStores stores;
  private final Predicate<String> projects;
  private final GatheredDiscs discs;
  private final Person person;

  /** How to read each volume again. */
  private final Map<String, Source> atHand = new HashMap<>();

  /** Whoever changes the discs. */
  public interface Person {
    /** Nothing may be needed, and yet there may be more. */
    Answer ask(NavigableSet<String> needed) throws IOException;

    void read(SeenVolume volume) throws IOException;

    /** What was in the drive is of no use. */
    void refused(IOException cause);
  }

  /** {@code lost} names the volumes for {@link Kind#LOST}. */
  public record Answer(Kind kind, List<String> lost) {
    /** What to do next. */
    public enum Kind {
      READ,
      LOST,
      FINISH,
      STOP
    }
  }

  private interface Source {
    void read() throws IOException;
  }

  public Gathering(
      Path folder,
      RemoteStores stores,
      Identities identities,
      Predicate<String> projects,
      Person person)
      throws IOException {
    this.folder = folder;
    this.stores = stores;
    this.projects = projects;
    this.person = person;
    discs = new GatheredDiscs(folder, identities, projects.or(ProjectName.TEAM.value()::equals));
    Files.createDirectories(folder.resolve("seen"));
  }

  public GatheredDiscs discs() {
    return discs;
  }

  /**
   * Returns the volumes that are still wanted. That is none if the person has said to finish.
   *
   * @param drive the source that the person loads, if any is
   */
  public NavigableSet<String> run(List<String> sources, @Nullable String drive) throws IOException {
    for (String source : newestFirst(sources)) {
      if (stores.isStore(source)) {
        readStore(source);
      } else if (source.equals(drive)) {
        readDrive(source);
      } else {
        read(source);
      }
    }
    while (true) {
      readAtHand();
      if (drive == null) {
        return withoutThoseLacking();
      }
      Answer answer = person.ask(needed());
      switch (answer.kind()) {
        case READ -> readDrive(drive);
        case LOST -> {
          for (String volume : answer.lost()) {
            discs.markLost(volume);
          }
        }
        case FINISH -> {
          return new TreeSet<>();
        }
        case STOP -> {
          return needed();
        }
      }
    }
  }

  /** With no drive, all that there is has been given, so parity discs stand in where they can. */
  private NavigableSet<String> withoutThoseLacking() throws IOException {
    NavigableSet<String> lacking = new TreeSet<>();
    for (NavigableSet<String> needed = needed(); lacking.addAll(needed); needed = needed()) {
      for (String volume : needed) {
        discs.markLost(volume);
      }
      readAtHand();
    }
    lacking.clear();
    lacking.addAll(discs.incomplete());
    lacking.addAll(namedByTeam());
    lacking.removeAll(seen().stream().map(each -> each.copy().image().volume()).toList());
    return lacking;
  }

  private void readAtHand() throws IOException {
    // A volume can be wanted twice: for its files, and for the parity of its set.
    Map<String, Integer> readings = new HashMap<>();
    while (true) {
      Optional<String> next =
          needed().reversed().stream()
              .filter(volume -> atHand.containsKey(volume) && readings.getOrDefault(volume, 0) < 2)
              .findFirst();
      if (next.isEmpty()) {
        return;
      }
      readings.merge(next.get(), 1, Integer::sum);
      requireNonNull(atHand.get(next.get())).read();
    }
  }

  private NavigableSet<String> needed() throws IOException {
    NavigableSet<String> needed = discs.needed();
    namedByTeam().stream().filter(volume -> !discs.isLost(volume)).forEach(needed::add);
    return needed;
  }

  /**
   * An archive has only the projects that had changed. Its team's part says where the others are.
   */
  private List<String> namedByTeam() throws IOException {
    try (DiscSet known = discs.discSet()) {
      Restore restore = Restore.newest(known, _ -> true);
      Optional<TeamState> team = teamIn(restore);
      Set<String> have = known.labels().stream().map(DiscLabel::volume).collect(Collectors.toSet());
      return team.stream()
          .flatMap(state -> state.projects().stream())
          .filter(
              entry ->
                  projects.test(entry.name().value())
                      && restore
                          .stateOf(entry.name().value())
                          .filter(state -> state.changeset() >= entry.changeset())
                          .isEmpty())
          .flatMap(entry -> entry.volumes().stream())
          .filter(volume -> !have.contains(volume))
          .toList();
    }
  }

  public static Optional<TeamState> teamIn(Restore restore) throws IOException {
    Optional<byte[]> file = restore.read(ProjectName.TEAM.value(), TeamState.FILE);
    Optional<TeamState> state =
        file.map(bytes -> Json.parse(new String(bytes, UTF_8), TeamState.class));
    if (state.filter(found -> found.version() != TeamState.VERSION).isPresent()) {
      throw new IOException(
          "the team's part of these discs was made by a later release; use a newer Weft");
    }
    state.stream()
        .flatMap(found -> found.projects().stream())
        .flatMap(entry -> entry.volumes().stream())
        .forEach(Disc::requireName);
    return state;
  }

  /** So that no file is copied which a later disc has replaced. */
  private List<String> newestFirst(List<String> sources) throws IOException {
    Map<String, Instant> made = new HashMap<>();
    for (String source : sources) {
      Path file = stores.directory().resolve(source);
      if (Files.isRegularFile(file)) {
        try (FileChannel image = FileChannel.open(file)) {
          DiscCover.of(DiscSource.of(file, image))
              .ifPresent(cover -> made.put(source, cover.made()));
        }
      }
    }
    return sources.stream()
        .distinct()
        .sorted(
            Comparator.comparing((String source) -> made.getOrDefault(source, Instant.MAX))
                .reversed())
        .toList();
  }

  /** Back to the newest team's part, which names the rest. */
  private void readStore(String name) throws IOException {
    StoreFiles store = stores.open(name);
    String identity = RemoteStores.identityOf(store);
    List<String> volumes = RemoteStores.volumesIn(store);
    if (volumes.isEmpty()) {
      throw new IOException(
          name
              + " has no archive, which would be named as 2027-03-04-5f1c9a2b-1.iso; give a remote store, an image file or a drive");
    }
    for (String volume : volumes) {
      atHand.put(
          volume,
          () ->
              add(
                  new OpenDiscs.Opened(
                      StoredImage.of(store, volume),
                      identity == null ? "image file" : BurnResult.Written.REMOTE_COPY,
                      identity == null,
                      store.addressOf(volume + ".iso")),
                  identity,
                  !RemoteStores.isBucket(name)));
    }
    Set<String> begun = new HashSet<>();
    String day = "";
    for (String volume : volumes) {
      if (!volume.startsWith(day) && hasTeamBefore(Instant.now())) {
        return;
      }
      day = volume.substring(0, "2027-03-04".length());
      if (!volume.endsWith("P") && begun.add(volume.substring(0, volume.lastIndexOf('-')))) {
        requireNonNull(atHand.get(volume)).read();
      }
    }
  }

  /** One that is dated in the future need not be the newest. */
  private boolean hasTeamBefore(Instant now) throws IOException {
    try (DiscSet known = discs.discSet()) {
      return known.labels().stream()
          .map(DiscLabel::heading)
          .anyMatch(
              heading ->
                  heading.made().isBefore(now)
                      && heading.project(ProjectName.TEAM.value()).isPresent());
    }
  }

  private void readDrive(String drive) throws IOException {
    try (OpenDiscs open = new OpenDiscs(stores.directory(), stores.environment())) {
      add(open.open(List.of(drive)).getFirst(), null, false);
    } catch (IOException e) {
      SectorSource.passOnInterrupt(e);
      person.refused(e);
    }
  }

  private void read(String source) throws IOException {
    try (OpenDiscs open = new OpenDiscs(stores.directory(), stores.environment())) {
      for (String volume : add(open.open(List.of(source)).getFirst(), null, false)) {
        atHand.put(volume, () -> read(source));
      }
    }
  }

  private List<String> add(OpenDiscs.Opened opened, @Nullable String store, boolean nearby)
      throws IOException {
    List<String> volumes = new ArrayList<>();
    for (GatheredDiscs.Read read : discs.add(opened.source())) {
      Stamp stamp = read.stamp();
      Disc.requireName(stamp.disc());
      SeenVolume seen =
          new SeenVolume(
              new BurnResult.Written(
                  stamp.disc(),
                  opened.medium(),
                  opened.simulated(),
                  opened.location(),
                  false,
                  new Image(read.label().volume(), stamp.start(), stamp.sectors(), "", ""),
                  store,
                  store != null && nearby),
              read.mended(),
              read.unreadable(),
              read.key().map(key -> new ArchiveCover.Key(key.header(), key.secret())).orElse(null));
      Path file =
          folder.resolve("seen").resolve(stamp.disc() + "." + read.label().volume() + ".json");
      if (!Files.exists(file) || read.mended() + read.unreadable() > 0) {
        Durable.replace(file, Json.write(seen).getBytes(UTF_8));
      }
      person.read(seen);
      volumes.add(read.label().volume());
    }
    return volumes;
  }

  /** In this run and in earlier ones. */
  public List<SeenVolume> seen() throws IOException {
    List<SeenVolume> all = new ArrayList<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder.resolve("seen"), "*.json")) {
      for (Path file : files) {
        all.add(Json.parse(Files.readString(file), SeenVolume.class));
      }
    }
    return all;
  }
}
