package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Two directories that are kept alike: Weft works in one, and CSSC in the other. */
final class Twins {
  private static final Pattern STAMP =
      Pattern.compile(
          "\\d\\d/\\d\\d/\\d\\d (?!12:00:00)\\d\\d:\\d\\d:\\d\\d|\\d\\d/(?!06/15)\\d\\d/\\d\\d 12:00:00");

  final Bench ours;
  final Bench theirs;

  /** A file's mode and bytes. An s-file is without its first line, which is checked apart. */
  record Saved(String mode, String content) {}

  /** What a command did. */
  record Outcome(int status, String out, String err, Map<String, Saved> files) {}

  Twins(Path directory) throws IOException {
    ours = new Bench(directory.resolve("weft"));
    theirs = new Bench(directory.resolve("cssc"));
    Files.createDirectory(ours.path("SCCS"));
    Files.createDirectory(theirs.path("SCCS"));
  }

  /** Saves the user's files in both, and returns what is then there. */
  Map<String, Saved> prepare(RandomCommands.Step step, int year) throws IOException {
    for (Bench bench : List.of(ours, theirs)) {
      for (var write : step.writes().entrySet()) {
        Files.deleteIfExists(bench.path(write.getKey()));
        if (!write.getValue().isEmpty()) {
          save(
              bench,
              write.getKey(),
              new Saved(
                  write.getKey().equals("script") ? "rwxr-xr-x" : "rw-r--r--", write.getValue()));
        }
      }
    }
    return files(ours, year);
  }

  Outcome run(Bench bench, RandomCommands.Step step, int year) throws IOException {
    String[] words = step.words().toArray(String[]::new);
    Bench.Result result =
        bench.equals(ours)
            ? bench.runWithInput(step.input(), words)
            : bench.csscWithInput(step.input(), words);
    return new Outcome(
        result.status(), neutral(bench, result.out()), result.err(), files(bench, year));
  }

  /** Makes a directory hold just these files. */
  void restore(Bench bench, Map<String, Saved> now, Map<String, Saved> wanted) throws IOException {
    for (String name : now.keySet()) {
      if (!wanted.containsKey(name)) {
        Files.delete(bench.path(name));
      }
    }
    for (var file : wanted.entrySet()) {
      if (!file.getValue().equals(now.get(file.getKey()))) {
        save(bench, file.getKey(), file.getValue());
      }
    }
  }

  /** Reads every file. Times that the clock gave become noon on 15 June of {@code year}. */
  private static Map<String, Saved> files(Bench bench, int year) throws IOException {
    Map<String, Saved> files = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(bench.directory)) {
      for (Path path : paths.filter(Files::isRegularFile).toList()) {
        String name = bench.directory.relativize(path).toString();
        String content = bench.read(name);
        if (isHistory(name)) {
          String rest = content.substring(content.indexOf('\n') + 1);
          assertThat(content).as("the checksum of %s", path).isEqualTo(withChecksum(rest));
          content = rest;
        }
        String dated =
            STAMP
                .matcher(content)
                .replaceAll(Integer.toString(year).substring(2) + "/06/15 12:00:00");
        Saved saved = new Saved(bench.mode(name), neutral(bench, dated));
        if (!saved.content().equals(content)) {
          save(bench, name, saved);
        }
        files.put(name, saved);
      }
    }
    return files;
  }

  private static String neutral(Bench bench, String text) {
    return text.replace(bench.directory.toString(), "/here");
  }

  private static void save(Bench bench, String name, Saved saved) throws IOException {
    bench.write(name, isHistory(name) ? withChecksum(saved.content()) : saved.content());
    Files.setPosixFilePermissions(bench.path(name), PosixFilePermissions.fromString(saved.mode()));
  }

  static boolean isHistory(String name) {
    return name.startsWith("SCCS/s.");
  }

  static String withChecksum(String rest) {
    return String.format(Locale.ROOT, "\1h%05d\n", rest.chars().map(c -> (byte) c).sum() & 0xFFFF)
        + rest;
  }
}
