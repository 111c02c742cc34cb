package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import weft.disc.iso.Iso;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.ManifestEntry;

/** A project to put on a disc, and the tree that should come back. */
final class Sample {
  static final Instant MADE = Instant.parse("2027-03-04T02:00:05Z");

  private static final List<String> PIECES =
      List.of(
          "a",
          "A",
          "s.",
          ".",
          " ",
          "é",
          "日本",
          "😀",
          "\n",
          "\r",
          "\t",
          "\\",
          ";1",
          "*",
          "%2f",
          "-",
          "ß",
          "_1",
          "long".repeat(12));

  final Path scratch;
  final String name;
  private final List<ManifestEntry> files = new ArrayList<>();

  Sample(Path scratch, String name) {
    this.scratch = scratch;
    this.name = name;
  }

  static Sample random(Path scratch, long seed) throws IOException {
    Random random = new Random(seed);
    Sample sample = new Sample(scratch, "p");
    List<String> directories = new ArrayList<>(List.of(""));
    List<String> used = new ArrayList<>();
    while (sample.files.size() < 60) {
      StringBuilder name = new StringBuilder();
      for (int i = random.nextInt(5); i >= 0; i--) {
        name.append(PIECES.get(random.nextInt(PIECES.size())));
      }
      String path = directories.get(random.nextInt(directories.size())) + name;
      if (!Iso.isName(name.toString()) || used.contains(path)) {
        continue;
      }
      used.add(path);
      if (random.nextInt(8) == 0) {
        directories.add(path + "/");
      } else {
        byte[] content =
            new byte[random.nextInt(4) * 2048 + random.nextInt(2) * random.nextInt(99)];
        random.nextBytes(content);
        sample.with(path, content, random.nextBoolean());
      }
    }
    return sample;
  }

  /** Adds files whose content is made from their path. */
  Sample with(String... paths) throws IOException {
    for (String path : paths) {
      with(path, ("content of " + path).getBytes(UTF_8), false);
    }
    return this;
  }

  Sample with(String path, byte[] content, boolean executable) throws IOException {
    String digest = Sha256.of(content);
    Files.write(scratch.resolve(digest), content);
    files.add(ManifestEntry.unplaced(path, digest, content.length, executable));
    return this;
  }

  /** By their paths on a disc. */
  List<ManifestEntry> files() {
    return files.stream()
        .map(
            file ->
                ManifestEntry.unplaced(
                    ManifestEntry.treeOf(name) + file.path(),
                    file.sha256(),
                    file.size(),
                    file.executable()))
        .toList();
  }

  /** Without parity, so that damage shows. */
  Path image(Sample... others) throws IOException {
    return Night.bare(
            0, 7, Stream.concat(Stream.of(this), Stream.of(others)).toArray(Sample[]::new))
        .images()
        .getFirst();
  }

  /** Each path's mode and digest. */
  Map<String, String> tree() {
    Map<String, String> tree = new TreeMap<>();
    files.forEach(
        file ->
            tree.put(
                file.path(), (file.executable() ? "r-xr-xr-x " : "r--r--r-- ") + file.sha256()));
    return tree;
  }

  /** The same for a directory. An empty directory in it counts as an entry. */
  static Map<String, String> treeAt(Path root) throws IOException {
    Map<String, String> tree = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(root)) {
      for (Path path : paths.skip(1).toList()) {
        if (!Files.isDirectory(path)) {
          String mode = PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
          tree.put(root.relativize(path).toString(), mode + " " + Sha256.of(path));
        } else if (Trees.isAbsentOrEmpty(path)) {
          tree.put(root.relativize(path).toString(), "empty directory");
        }
      }
    }
    return tree;
  }
}
