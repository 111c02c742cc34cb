package weft.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.files.Sha256;
import weft.files.Trees;

/**
 * The JVM's class archives, with which a part starts in half the time. A part that has none lists
 * the classes that it loads, and its archive is made from that in the background. A JVM that ends
 * in good order adds the constants and lambdas that it resolved, so the archive is then made once
 * more.
 */
final class ClassArchives {
  private static final String FOLDER = "cache";

  /**
   * Takes a list, an archive and a file of flags for each part. The wait lets the lists fill, and
   * the last line of one may be half written. An archive that is cut short would crash the JVM.
   */
  private static final String MAKER =
      """
      java=$1; shift
      echo 19 >/proc/self/autogroup
      sleep 15
      while [ $# -gt 0 ]; do
        sed '$d' "$1" >"$2.list" &&
          nice -n 19 "$java" -Xshare:dump -XX:+AOTClassLinking "-XX:SharedClassListFile=$2.list" \\
            "-XX:SharedArchiveFile=$2.draft" "@$3" >"$2.log" 2>&1 &&
          sync "$2.draft" && mv "$2.draft" "$2"
        ! grep -q '^@cp' "$2.list" || rm -f "$1"
        rm -f "$2.list" "$2.draft" "$3"
        shift 3
      done
      """;

  private final Path home;
  private final boolean wanted;

  private ClassArchives(Path home, boolean wanted) {
    this.home = home;
    this.wanted = wanted;
  }

  static ClassArchives of(Path home, Map<String, String> environment) {
    return new ClassArchives(home, environment.getOrDefault("WEFT_NO_CACHE", "").isEmpty());
  }

  List<String> flags(StackPart part) throws IOException {
    if (!wanted) {
      return List.of();
    }
    String archive = archive(part);
    Files.createDirectories(home.resolve(FOLDER));
    return Files.exists(home.resolve(archive))
        ? List.of(
            "-XX:SharedArchiveFile=" + archive,
            // Mapped where it was made, its pages stay clean and unread until they are needed.
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:ArchiveRelocationMode=0")
        : List.of("-XX:DumpLoadedClassList=" + list(part));
  }

  /** Starts to make those that are missing, and deletes those of other builds. */
  void make(StackSettings settings, Processes processes) throws IOException {
    if (!wanted) {
      return;
    }
    List<String> work = new ArrayList<>();
    for (StackPart part : StackPart.values()) {
      String archive = archive(part);
      Path list = home.resolve(list(part));
      boolean first = !Files.exists(home.resolve(archive));
      if (Files.exists(list) && (first || Files.readString(list, ISO_8859_1).contains("\n@cp "))) {
        if (first) {
          Trees.delete(home.resolve(FOLDER + "/" + part));
        }
        Files.createDirectories(home.resolve(FOLDER + "/" + part));
        List<String> flags = new ArrayList<>(Processes.JVM_FLAGS);
        flags.addAll(LaunchSpec.of(part, settings).withoutProgram());
        Files.write(
            home.resolve(archive + ".flags"),
            flags.stream().map(flag -> '"' + flag + '"').toList());
        work.addAll(List.of(list(part), archive, archive + ".flags"));
      }
    }
    if (!work.isEmpty()) {
      processes.startChore(MAKER, work);
    }
  }

  private static String list(StackPart part) {
    return FOLDER + "/" + part + ".classes";
  }

  /** Named for all that it must match. */
  private String archive(StackPart part) throws IOException {
    StringBuilder build =
        new StringBuilder(System.getProperty("java.home") + " " + Runtime.version());
    try (Stream<Path> files = Files.walk(home.resolve("run/jars/" + part))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        build.append('\n').append(home.relativize(file)).append(' ').append(Files.size(file));
        build.append(' ').append(Files.getLastModifiedTime(file).toMillis());
      }
    }
    return FOLDER + "/" + part + "/" + Sha256.of(build.toString().getBytes(UTF_8)) + ".jsa";
  }
}
