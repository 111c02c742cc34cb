package weft.workspace.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.protocol.Json;
import weft.protocol.JsonRecord;
import weft.protocol.Problem;

/**
 * Which files are executable or links, on Windows. Its files cannot show that, so .weft records it.
 */
final class RecordedModes {
  private static final int VERSION = 1;

  private final Path file;
  private @Nullable Map<ProjectPath, Mode> modes;

  @JsonRecord
  record Stored(int version, List<ProjectPath> executables, List<ProjectPath> links) {}

  RecordedModes(Path file) {
    this.file = file;
  }

  Mode of(ProjectPath path) throws IOException {
    return modes().getOrDefault(path, Mode.FILE);
  }

  void set(ProjectPath path, Mode mode) throws IOException {
    modes().compute(path, (_, _) -> mode == Mode.FILE ? null : mode);
  }

  void save() throws IOException {
    Durable.replace(
        file,
        Json.write(new Stored(VERSION, with(Mode.EXECUTABLE), with(Mode.SYMLINK))).getBytes(UTF_8));
  }

  private List<ProjectPath> with(Mode mode) throws IOException {
    return modes().entrySet().stream()
        .filter(each -> each.getValue() == mode)
        .map(Map.Entry::getKey)
        .toList();
  }

  private synchronized Map<ProjectPath, Mode> modes() throws IOException {
    if (modes == null) {
      Map<ProjectPath, Mode> read = new TreeMap<>();
      if (Files.exists(file)) {
        Stored stored = parse(Files.readAllBytes(file));
        stored.executables.forEach(path -> read.put(path, Mode.EXECUTABLE));
        stored.links.forEach(path -> read.put(path, Mode.SYMLINK));
      }
      modes = read;
    }
    return modes;
  }

  private Stored parse(byte[] bytes) {
    try {
      Stored stored = Json.read(new ByteArrayInputStream(bytes), Stored.class);
      if (stored.version == VERSION) {
        return stored;
      }
    } catch (IOException _) {
      // It is refused below, like one of another version.
    }
    throw Problem.Kind.INVALID.because(
        file + " is damaged, or was written by a later release of Weft",
        "check the project out afresh, and copy your changes there");
  }
}
