package weft.disc;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import weft.age.ArchiveKey;
import weft.age.Identities;
import weft.disc.iso.Damage;
import weft.disc.iso.IsoReader;
import weft.disc.iso.Unreadable;
import weft.disc.parity.MendingSource;
import weft.disc.parity.SectorSource;
import weft.scratch.Scratch;

/** The volumes on some discs, in any order. Each is repaired as it is read. */
public final class DiscSet implements Closeable {
  private final Identities identities;
  private final Scratch scratch = Scratch.onDisk();
  private final List<MendingSource> mending = new ArrayList<>();
  private final List<ArchiveDisc> discs = new ArrayList<>();
  private final List<Volume> volumes = new ArrayList<>();
  private final List<Damage> unread = new ArrayList<>();
  private final Map<String, Optional<ArchiveDisc>> rebuilt = new TreeMap<>();

  /** A volume whose label is sound, and its sectors as they are. */
  public static final class Volume {
    private final ArchiveDisc disc;
    private final DiscSource image;
    private final Stamp stamp;

    private Volume(ArchiveDisc disc, DiscSource image, Stamp stamp) {
      this.disc = disc;
      this.image = image;
      this.stamp = stamp;
    }

    public DiscLabel label() {
      return disc.label().orElseThrow();
    }

    public Manifest manifest(Scratch scratch) throws IOException {
      return disc.manifest(scratch);
    }

    /** Empty unless it is encrypted. */
    public Optional<ArchiveKey> key() {
      return disc.files() instanceof EncryptedFiles files
          ? Optional.of(files.key())
          : Optional.empty();
    }

    ArchiveDisc disc() {
      return disc;
    }

    public DiscSource image() {
      return image;
    }

    public Stamp stamp() {
      return stamp;
    }
  }

  private DiscSet(Identities identities) {
    this.identities = identities;
  }

  static DiscSet ofCopies(List<CopiedFiles> copies) throws IOException {
    DiscSet discSet = new DiscSet(Identities.NONE);
    for (CopiedFiles copy : copies) {
      discSet.discs.add(
          ArchiveDisc.open(copy.folder().getFileName().toString(), null, copy, discSet.scratch));
    }
    return discSet;
  }

  /** For discs that are not encrypted. */
  public static DiscSet of(List<DiscSource> sources) throws IOException {
    return of(sources, Identities.NONE);
  }

  /** Throws if no source can be read, or one is of a later format, or no key opens it. */
  public static DiscSet of(List<DiscSource> sources, Identities identities) throws IOException {
    DiscSet discSet = new DiscSet(identities);
    try {
      for (DiscSource source : sources) {
        discSet.add(source);
      }
      if (discSet.discs.isEmpty()) {
        throw new IOException(
            discSet.unread.stream()
                .map(damage -> damage.path() + " is " + damage.cause())
                .collect(Collectors.joining("\n")));
      }
      discSet.requireAlike(discSet.labels());
      return discSet;
    } catch (IOException | RuntimeException e) {
      discSet.close();
      throw e;
    }
  }

  public List<Volume> volumes() {
    return List.copyOf(volumes);
  }

  public List<DiscLabel> labels() {
    return discs.stream().flatMap(disc -> disc.label().stream()).toList();
  }

  /** Of an archive that one of the labels is of. */
  public Manifest manifestOf(ArchiveHeading archive, Scratch space) throws IOException {
    return new FoundArchive(
            Optional.of(archive),
            discs.stream()
                .filter(disc -> disc.label().map(DiscLabel::heading).equals(Optional.of(archive)))
                .toList())
        .manifest(space);
  }

  /** That of any volume of the same archive. */
  Optional<DiscLabel> labelOfSet(String volume) {
    return labels().stream().filter(label -> label.heading().owns(volume)).findFirst();
  }

  /** Throws unless the other discs can be added to these. */
  void requireFit(DiscSet other) throws IOException {
    requireAlike(other.labels());
    for (DiscLabel label : other.labels()) {
      ArchiveHeading.Origin origin = label.heading().origin();
      for (DiscLabel known : labels()) {
        ArchiveHeading.Origin ours = known.heading().origin();
        if (origin != null && ours != null && !origin.server().equals(ours.server())) {
          throw new IOException(
              label.volume()
                  + " is a disc of another server than "
                  + known.volume()
                  + "; leave out the one that is not yours");
        }
      }
    }
  }

  private void requireAlike(List<DiscLabel> others) throws IOException {
    for (DiscLabel label : others) {
      for (DiscLabel known : labels()) {
        if (known.heading().id().equals(label.heading().id())
            && !(known.heading().equals(label.heading())
                && Objects.equals(known.manifest(), label.manifest()))) {
          throw new IOException(
              known.volume()
                  + " and "
                  + label.volume()
                  + " are of one archive and have different manifests, so one of them is forged; compare them with a third, or with another copy");
        }
      }
    }
  }

  /** The sources, or their labels, that could not be read. Any of them may be the newest. */
  public List<Damage> unread() {
    return List.copyOf(unread);
  }

  /** So far. */
  public int mendedSectors() {
    return mending.stream().mapToInt(MendingSource::mendedSectors).sum();
  }

  /** The volumes that had to be read from their parity discs, so far. */
  public List<String> rebuiltVolumes() {
    return rebuilt.entrySet().stream()
        .filter(volume -> volume.getValue().isPresent())
        .map(Map.Entry::getKey)
        .toList();
  }

  List<ArchiveDisc> discs() {
    return discs;
  }

  /** Whether it is here, or follows from a parity disc. */
  boolean has(String volume) {
    return find(volume).isPresent() || restOfSet(volume).isPresent();
  }

  /** The volume as its set's parity disc gives it. */
  Optional<ArchiveDisc> rebuild(String volume) throws IOException {
    if (!rebuilt.containsKey(volume)) {
      rebuilt.put(volume, Optional.empty());
      Optional<List<ArchiveDisc>> rest = restOfSet(volume);
      if (rest.isPresent()) {
        SectorSource sectors =
            ParityVolume.missing(
                rest.get().getLast(), rest.get().subList(0, rest.get().size() - 1));
        rebuilt.put(
            volume,
            Optional.of(
                ArchiveDisc.open(volume, new IsoReader(sectors, scratch), scratch)
                    .decrypted(identities, scratch)));
      }
    }
    return rebuilt.getOrDefault(volume, Optional.empty());
  }

  /** With the parity volume last; empty unless all are here. */
  private Optional<List<ArchiveDisc>> restOfSet(String volume) {
    return volumes.stream()
        .map(Volume::label)
        .filter(label -> label.parityVolume() && label.heading().owns(volume))
        .findFirst()
        .map(
            label ->
                label.set().stream()
                    .filter(other -> !other.equals(volume))
                    .map(this::find)
                    .toList())
        .filter(rest -> rest.stream().allMatch(Optional::isPresent))
        .map(rest -> rest.stream().map(Optional::orElseThrow).toList());
  }

  private Optional<ArchiveDisc> find(String volume) {
    return discs.stream().filter(disc -> disc.is(volume)).findFirst();
  }

  private void add(DiscSource source) throws IOException {
    Optional<Stamp> head = source.headOf(0);
    Optional<Damage> failure = Optional.empty();
    if (head.filter(stamp -> stamp.sectors() > 0).isEmpty()) {
      failure = addImage(source.name(), source, 0);
      if (failure.isEmpty() || head.isPresent()) {
        failure.ifPresent(unread::add);
        return;
      }
    }
    List<Stamp> nights = source.nights();
    if (nights.isEmpty()) {
      unread.add(
          failure.orElse(
              new Damage(source.name(), "an appended disc whose sessions cannot be found")));
    }
    for (Stamp night : nights) {
      addImage(
              source.name() + " at sector " + night.start(),
              source.slice(night.start(), night.sectors()),
              night.start())
          .ifPresent(unread::add);
    }
  }

  private Optional<Damage> addImage(String name, DiscSource image, long start) throws IOException {
    MendingSource sectors = new MendingSource(image.sectors(), image.count());
    mending.add(sectors);
    try {
      ArchiveDisc disc =
          ArchiveDisc.open(name, new IsoReader(sectors, scratch), scratch)
              .decrypted(identities, scratch);
      discs.add(disc);
      if (disc.label().isEmpty()) {
        unread.add(new Damage(DiscLabel.PATH, "it cannot be read on " + name));
      } else {
        String discName =
            new DiscSource(name, sectors, image.count())
                .headOf(0)
                .map(Stamp::disc)
                .orElse(disc.label().get().volume());
        volumes.add(new Volume(disc, image, new Stamp(discName, start, image.count())));
      }
      return Optional.empty();
    } catch (Unreadable e) {
      return Optional.of(new Damage(name, "not a readable Weft archive: " + e.getMessage()));
    }
  }

  @Override
  public void close() throws IOException {
    scratch.close();
    for (MendingSource source : mending) {
      source.close();
    }
  }
}
