package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import weft.age.ArchiveKey;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoImage;
import weft.disc.parity.Parity;
import weft.files.Sha256;
import weft.model.ManifestEntry;

/**
 * An archive that is laid out: its manifest says what each volume holds. The same manifest and
 * content give the same volumes, on any machine.
 */
public final class Archive {
  static final String PARITY_FILE = "parity.bin";

  private final ArchiveHeading heading;
  private final Manifest manifest;
  private final long manifestSize;
  private final String manifestSha256;
  private final int dataVolumes;
  private final boolean parityVolume;
  private final int parityPercent;
  private final @Nullable ArchiveKey key;
  private final Map<String, Long> fileSystemSectors = new HashMap<>();

  /** Files by their SHA-256, which the reader checks. */
  public interface Contents {
    InputStream open(String sha256) throws IOException;
  }

  /** Supplies content, one volume at a time. */
  public interface Store {
    /** Gives each entry's whole file. They are used until the next call. */
    Contents fetch(String volume, Iterable<ManifestEntry> entries) throws IOException;
  }

  /** Only an archive of several volumes gets a parity volume. With a key, it is encrypted. */
  public Archive(
      ArchiveHeading heading, Manifest manifest, boolean parityVolume, @Nullable ArchiveKey key) {
    this(heading, manifest, parityVolume, key, Parity.USUAL_PERCENT);
  }

  Archive(
      ArchiveHeading heading,
      Manifest manifest,
      boolean parityVolume,
      @Nullable ArchiveKey key,
      int parityPercent) {
    this.key = key;
    this.heading = heading;
    this.manifest = manifest;
    this.parityPercent = parityPercent;
    Set<String> volumes = new HashSet<>();
    MessageDigest digest = Sha256.newDigest();
    long size = 0;
    for (ManifestEntry entry : manifest) {
      byte[] line = Manifest.line(entry);
      digest.update(line);
      size += line.length;
      volumes.add(entry.volume());
    }
    manifestSize = size;
    manifestSha256 = Sha256.hex(digest);
    dataVolumes = (int) Math.max(1, volumes.stream().filter(heading::owns).count());
    this.parityVolume = parityVolume && dataVolumes > 1;
  }

  public Manifest manifest() {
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
    return Parity.sectorsWith(sectorsWithoutParity(volume), parityPercent);
  }

  /**
   * Writes a volume's image for the named disc, and checks each file against its digest.
   *
   * @param burned for the parity volume, the {@code volumeSha256} of each data volume as it was
   *     burned
   */
  public IsoImage.Mastered master(
      String volume,
      String disc,
      Store store,
      List<String> burned,
      Path image,
      LongConsumer bytesDone)
      throws IOException {
    Path sum = image.resolveSibling(image.getFileName() + ".xor");
    Path pieces = image.resolveSibling(image.getFileName() + ".pieces");
    try (VolumeImage files = new VolumeImage()) {
      if (isParity(volume)) {
        sumDataVolumes(store, burned, sum, pieces);
        files.add(PARITY_FILE, sum);
      }
      fill(volume, files, store, pieces);
      return layOut(files).writeTo(image, new Stamp(disc, 0, 0).sector(), bytesDone);
    } finally {
      Files.deleteIfExists(sum);
      Files.deleteIfExists(pieces);
    }
  }

  private void sumDataVolumes(Store store, List<String> burned, Path sum, Path pieces)
      throws IOException {
    Files.deleteIfExists(sum);
    for (int number = 1; number <= dataVolumes; number++) {
      String volume = heading.volume(number);
      try (VolumeImage files = new VolumeImage()) {
        fill(volume, files, store, pieces);
        if (!burned.contains(ParityVolume.add(layOut(files), sum))) {
          throw new IOException(
              "volume "
                  + volume
                  + " was burned by another release of Weft, so no parity disc can be made for it; archive again");
        }
      }
    }
  }

  private long sectorsWithoutParity(String volume) throws IOException {
    Long known = fileSystemSectors.get(volume);
    if (known != null) {
      return known;
    }
    try (VolumeImage files = new VolumeImage()) {
      fill(volume, files, null, null);
      if (isParity(volume)) {
        long longest = 0;
        for (int number = 1; number <= dataVolumes; number++) {
          longest = Math.max(longest, sectorsWithoutParity(heading.volume(number)));
        }
        files.reserve(PARITY_FILE, longest * Iso.SECTOR);
      }
      long sectors = layOut(files).sectors();
      fileSystemSectors.put(volume, sectors);
      return sectors;
    }
  }

  /** Without a store and a file for the encrypted pieces, only the sizes are right. */
  private void fill(String volume, VolumeImage files, @Nullable Store store, @Nullable Path pieces)
      throws IOException {
    files.add(
        "README.txt",
        resource(key == null ? "README.txt" : "README-encrypted.txt")
            .replace("@PLAIN@", resource("README.txt"))
            .replace("@VOLUME@", volume)
            .getBytes(UTF_8));
    for (String page : List.of("disc-format.md", "tree-format.md", "large-files.md")) {
      files.add("format/" + page, resource(page).getBytes(UTF_8));
    }
    if (key == null) {
      addContent(volume, files, store);
      return;
    }
    files.add(DiscLabel.PATH, labelOf(volume).formatCover());
    try (VolumeImage plain = new VolumeImage()) {
      addContent(volume, plain, store);
      files.addEncrypted(plain, key, pieces);
    }
  }

  private void addContent(String volume, VolumeImage files, @Nullable Store store)
      throws IOException {
    files.add(DiscLabel.PATH, labelOf(volume).format());
    files.add(Manifest.PATH, manifestSize, manifestSha256, out -> Manifest.write(manifest, out));
    long offset = 0;
    for (ManifestEntry entry : manifest) {
      offset = entry.part() > 1 ? offset : 0;
      if (entry.volume().equals(volume)) {
        files.add(entry, offset);
      }
      offset += entry.size();
    }
    if (store != null && !isParity(volume)) {
      files.fetch(volume, store);
    }
  }

  private IsoImage layOut(VolumeImage files) throws IOException {
    return files.layOut(heading.made(), parityPercent);
  }

  private DiscLabel labelOf(String volume) {
    return new DiscLabel(heading, volume, dataVolumes, parityVolume, manifestSha256);
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(Archive.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
