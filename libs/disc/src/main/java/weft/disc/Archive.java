package weft.disc;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import weft.disc.parity.Parity;
import weft.files.Sha256;

/** An archive disc, laid out and ready to be written. The same input gives the same bytes. */
public final class Archive {
  static final String PROJECTS = "projects/";

  private final List<IsoFile> files = new ArrayList<>();
  private final SortedMap<String, String> digests = new TreeMap<>();
  private final IsoImage image;

  /** A file at {@code path} in a project's tree, whose bytes are in {@code content}. */
  public record File(String path, Path content, String sha256, boolean executable) {}

  /** A project's s-file tree, and the file with its changelog. */
  public record Project(DiscLabel.Project state, List<File> files, Path changelog) {}

  /** Refuses, by name, a file that a disc cannot hold. */
  public Archive(Instant made, List<Project> projects) throws IOException {
    this(made, projects, Parity.USUAL_PERCENT);
  }

  Archive(Instant made, List<Project> projects, int parityPercent) throws IOException {
    if (projects.isEmpty()) {
      throw new IllegalArgumentException("an archive needs a project");
    }
    for (Project project : projects) {
      String name = project.state().name();
      for (File file : project.files()) {
        add(PROJECTS + name + "/" + file.path(), file.content(), file.sha256(), file.executable());
      }
      Path changelog = project.changelog();
      add("changelogs/" + name + ".txt", changelog, Sha256.of(changelog), false);
    }
    List<DiscLabel.Project> states =
        projects.stream()
            .map(Project::state)
            .sorted(Comparator.comparing(DiscLabel.Project::name))
            .toList();
    add(DiscLabel.PATH, new DiscLabel(made, states).format());
    try (InputStream readme = requireNonNull(Archive.class.getResourceAsStream("README.txt"))) {
      add("README.txt", readme.readAllBytes());
    }
    files.add(IsoFile.of(Manifest.PATH, Manifest.format(digests)));
    String day =
        DateTimeFormatter.BASIC_ISO_DATE.format(made.atOffset(ZoneOffset.UTC).toLocalDate());
    image = new IsoImage("WEFT_" + day, made, files, parityPercent);
  }

  /** The image's size with its parity, in sectors of 2,048 bytes. */
  public long sectors() {
    return image.sectorsWithParity();
  }

  /** Writes the image, checks each file against its digest, and returns the image's SHA-256. */
  public String writeTo(Path file, LongConsumer bytesDone) throws IOException {
    return image.writeTo(file, bytesDone);
  }

  private void add(String path, byte[] bytes) {
    files.add(IsoFile.of(path, bytes));
    digests.put(path, Sha256.of(bytes));
  }

  private void add(String path, Path content, String sha256, boolean executable)
      throws IOException {
    long size = Files.size(content);
    IsoFile.Content checked =
        out -> {
          try (InputStream in = Files.newInputStream(content)) {
            if (!Sha256.copy(in, out).equals(sha256) || Files.size(content) != size) {
              throw new IOException(path + ": " + content + " does not match its SHA-256");
            }
          }
        };
    files.add(new IsoFile(path, size, executable, checked));
    digests.put(path, sha256);
  }
}
