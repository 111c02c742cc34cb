package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import weft.disc.parity.Parity;
import weft.files.Sha256;

/**
 * An archive that is laid out: its manifest says what each volume holds. The same manifest and
 * content give the same volumes, on any machine.
 */
public final class Archive {
  static final String PARITY_FILE = "parity.bin";

  private static final String ANY_DIGEST = "0".repeat(64);

  private final Heading heading;
  private final List<Manifest.Entry> manifest;
  private final SortedMap<String, List<Manifest.Entry>> byPath;
  private final Map<String, List<Manifest.Entry>> byVolume;
  private final byte[] manifestText;
  private final int dataVolumes;
  private final boolean parityVolume;
  private final int parityPercent;

  /** Supplies content, one volume at a time. */
  public interface Store {
    /** Each entry's whole file, by its SHA-256. They are used until the next call. */
    Map<String, Path> filesOf(List<Manifest.Entry> entries) throws IOException;
  }

  /**
   * A volume's image.
   *
   * @param volumeSha256 of what the parity volume covers, which is the same in each copy
   */
  public record Mastered(long sectors, String sha256, String volumeSha256) {}

  /** Only an archive of several volumes gets a parity volume. */
  public Archive(Heading heading, List<Manifest.Entry> manifest, boolean parityVolume) {
    this(heading, manifest, parityVolume, Parity.USUAL_PERCENT);
  }

  Archive(Heading heading, List<Manifest.Entry> entries, boolean parityVolume, int parityPercent) {
    this.heading = heading;
    this.parityPercent = parityPercent;
    byPath = Manifest.byPath(entries);
    manifest = byPath.values().stream().flatMap(List::stream).toList();
    manifestText = Manifest.format(manifest);
    byVolume =
        manifest.stream()
            .filter(entry -> heading.owns(entry.volume()))
            .collect(Collectors.groupingBy(Manifest.Entry::volume));
    dataVolumes = Math.max(1, byVolume.size());
    this.parityVolume = parityVolume && dataVolumes > 1;
  }

  public List<Manifest.Entry> manifest() {
    return manifest;
  }

  /** The parity volume is last. */
  public List<String> volumes() {
    return labelOf(heading.volume(1)).set();
  }

  public boolean isParity(String volume) {
    return volume.equals(heading.parityVolume());
  }

  /** An image's size with its parity. Refuses, by name, a file that a disc cannot hold. */
  public long sectors(String volume) throws IOException {
    return outline(volume).sectorsWithParity();
  }

  /**
   * Writes a volume's image for the named disc, and checks each file against its digest.
   *
   * @param burned for the parity volume, the {@code volumeSha256} of each data volume as it was
   *     burned
   */
  public Mastered master(
      String volume,
      String disc,
      Store store,
      List<String> burned,
      Path image,
      LongConsumer bytesDone)
      throws IOException {
    byte[] stamp = new Stamp(disc, 0, 0).sector();
    if (!isParity(volume)) {
      return dataVolume(volume, store).writeTo(image, stamp, bytesDone);
    }
    Path sum = image.resolveSibling(image.getFileName() + ".xor");
    try {
      Files.deleteIfExists(sum);
      for (int number = 1; number <= dataVolumes; number++) {
        String found = ParityVolume.add(dataVolume(heading.volume(number), store), sum);
        if (!burned.contains(found)) {
          throw new IOException(
              "volume "
                  + heading.volume(number)
                  + " was burned by another release of Weft, so no parity disc can be made for it; archive again");
        }
      }
      String sha256 = Sha256.of(sum);
      return iso(
              volume,
              List.of(file(PARITY_FILE, false, sum, 0, Files.size(sum), sha256)),
              Map.of(PARITY_FILE, sha256))
          .writeTo(image, stamp, bytesDone);
    } finally {
      Files.deleteIfExists(sum);
    }
  }

  /** Right in all sizes, but with no content. */
  private IsoImage outline(String volume) throws IOException {
    List<IsoFile> files = new ArrayList<>();
    if (isParity(volume)) {
      long longest = 0;
      for (int number = 1; number <= dataVolumes; number++) {
        longest = Math.max(longest, outline(heading.volume(number)).sectors());
      }
      files.add(new IsoFile(PARITY_FILE, longest * Iso.SECTOR, false, _ -> {}));
    }
    for (Manifest.Entry entry : storedOn(volume)) {
      files.add(new IsoFile(entry.pathOnDisc(), entry.size(), false, _ -> {}));
    }
    return iso(volume, files, Map.of());
  }

  /** Files with the same content share their parts. */
  private List<Manifest.Entry> storedOn(String volume) {
    Set<Map.Entry<String, Long>> seen = new HashSet<>();
    return byVolume.getOrDefault(volume, List.of()).stream()
        .filter(entry -> seen.add(Map.entry(entry.pathOnDisc(), entry.size())))
        .toList();
  }

  private IsoImage dataVolume(String volume, Store store) throws IOException {
    List<Manifest.Entry> entries = storedOn(volume);
    Map<String, Path> contents = store.filesOf(entries);
    List<IsoFile> files = new ArrayList<>();
    Map<String, String> digests = new HashMap<>();
    for (Manifest.Entry entry : entries) {
      Path content = requireNonNull(contents.get(entry.sha256()));
      long offset =
          requireNonNull(byPath.get(entry.path())).stream()
              .filter(part -> part.part() < entry.part())
              .mapToLong(Manifest.Entry::size)
              .sum();
      String sha256 = entry.sha256();
      if (entry.part() > 0) {
        if (!Sha256.of(content).equals(sha256)) {
          throw mismatch(entry.path(), content);
        }
        sha256 = copy(content, offset, entry.size(), OutputStream.nullOutputStream());
      }
      files.add(
          file(entry.pathOnDisc(), entry.executable(), content, offset, entry.size(), sha256));
      digests.put(entry.pathOnDisc(), sha256);
    }
    return iso(volume, files, digests);
  }

  private IsoImage iso(String volume, List<IsoFile> content, Map<String, String> digests)
      throws IOException {
    List<IsoFile> files = new ArrayList<>(content);
    SortedMap<String, String> sums = new TreeMap<>();
    content.forEach(file -> sums.put(file.path(), digests.getOrDefault(file.path(), ANY_DIGEST)));
    Map.of(
            DiscLabel.PATH,
            labelOf(volume).format(),
            Manifest.PATH,
            manifestText,
            "README.txt",
            resource("README.txt").replace("@VOLUME@", volume).getBytes(UTF_8),
            "format/disc-format.md",
            resource("disc-format.md").getBytes(UTF_8),
            "format/tree-format.md",
            resource("tree-format.md").getBytes(UTF_8))
        .forEach(
            (path, bytes) -> {
              files.add(IsoFile.of(path, bytes));
              sums.put(path, Sha256.of(bytes));
            });
    files.add(IsoFile.of(Sums.PATH, Sums.format(sums)));
    String day =
        DateTimeFormatter.BASIC_ISO_DATE.format(
            LocalDate.ofInstant(heading.made(), ZoneOffset.UTC));
    return new IsoImage("WEFT_" + day, heading.made(), files, parityPercent);
  }

  private DiscLabel labelOf(String volume) {
    return new DiscLabel(heading, volume, dataVolumes, parityVolume);
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Archive.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static IsoFile file(
      String path, boolean executable, Path content, long offset, long size, String sha256) {
    return new IsoFile(
        path,
        size,
        executable,
        out -> {
          if (!copy(content, offset, size, out).equals(sha256)) {
            throw mismatch(path, content);
          }
        });
  }

  /** Returns the digest of what it copied. */
  private static String copy(Path content, long offset, long size, OutputStream out)
      throws IOException {
    MessageDigest digest = Sha256.newDigest();
    try (InputStream in = Files.newInputStream(content)) {
      in.skipNBytes(offset);
      byte[] buffer = new byte[(int) Math.min(size, 1 << 16)];
      for (long left = size; left > 0; ) {
        int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
        if (count < 0) {
          throw new EOFException(content + " is shorter than its manifest says");
        }
        digest.update(buffer, 0, count);
        out.write(buffer, 0, count);
        left -= count;
      }
    }
    return Sha256.hex(digest);
  }

  private static IOException mismatch(String path, Path content) {
    return new IOException(path + ": " + content + " does not match its SHA-256");
  }
}
