package weft.disc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import weft.age.ArchiveKey;
import weft.disc.iso.Iso;
import weft.model.ManifestEntry;
import weft.scratch.Scratch;

/** An archive of some samples, laid out for discs of one size. */
record Night(Archive archive, Path scratch) {
  static final long DVD = 2_295_104;

  /** Without parity, so that damage shows. */
  static Night bare(int day, long changeset, Sample... samples) throws IOException {
    Night night = of(day, changeset, DVD, null, samples);
    return new Night(
        new Archive(heading(day, changeset, samples), night.archive.manifest(), false, null, 0),
        night.scratch);
  }

  /** If it takes several discs, it gets a parity disc. */
  static Night of(int day, long changeset, long capacity, Night base, Sample... samples)
      throws IOException {
    return encrypted(null, day, changeset, capacity, base, samples);
  }

  static Night encrypted(
      ArchiveKey key, int day, long changeset, long capacity, Night base, Sample... samples)
      throws IOException {
    List<ManifestEntry> files = new ArrayList<>();
    for (Sample sample : samples) {
      files.addAll(sample.files());
    }
    return new Night(
        Spanning.layOut(
            heading(day, changeset, samples),
            Manifest.of(Scratch.inMemory(), files),
            base == null ? new Manifest(Scratch.inMemory()) : base.archive.manifest(),
            capacity,
            true,
            key,
            Scratch.inMemory()),
        samples[0].scratch);
  }

  private static ArchiveHeading heading(int day, long changeset, Sample... samples) {
    return new ArchiveHeading(
        new UUID((long) day << 48 | changeset << 32, samples[0].name.hashCode()),
        Sample.MADE.plus(Duration.ofDays(day)),
        "default",
        null,
        Stream.of(samples)
            .map(sample -> new ArchiveHeading.Project(sample.name, changeset, "ab".repeat(32)))
            .toList());
  }

  /** One for each volume. */
  List<Path> images() throws IOException {
    List<Path> images = new ArrayList<>();
    List<String> burned = new ArrayList<>();
    for (String volume : archive.volumes()) {
      images.add(Files.createTempDirectory(scratch, "disc").resolve(volume + ".iso"));
      burned.add(
          archive
              .master(
                  volume,
                  volume + "a",
                  (_, _) -> sha256 -> Files.newInputStream(scratch.resolve(sha256)),
                  burned,
                  images.getLast(),
                  _ -> {})
              .volumeSha256());
    }
    return images;
  }

  static DiscSource source(Path image) throws IOException {
    return source(image.getFileName().toString(), Files.readAllBytes(image), _ -> false);
  }

  static DiscSource source(String name, byte[] image, LongPredicate unreadable) {
    return new DiscSource(
        name,
        (first, count) -> {
          if (LongStream.range(first, first + count).anyMatch(unreadable)) {
            throw new IOException("scratch");
          } else if ((first + count) * Iso.SECTOR > image.length) {
            throw new IOException("the image is cut short at " + image.length + " bytes");
          }
          return Arrays.copyOfRange(
              image, (int) first * Iso.SECTOR, (int) (first + count) * Iso.SECTOR);
        },
        image.length / Iso.SECTOR);
  }

  static Restore.Report restore(List<DiscSource> sources, Path target) throws IOException {
    try (DiscSet discSet = DiscSet.of(sources)) {
      return Restore.newest(discSet, _ -> true).into(target, _ -> true);
    }
  }

  static Restore.Report restore(Path image, Path target) throws IOException {
    return restore(List.of(source(image)), target);
  }
}
