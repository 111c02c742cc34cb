package weft.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;

/** What a workspace remembers, in {@code .weft/state.json}. */
final class State {
  static final String FOLDER = ".weft";
  static final String FILE = FOLDER + "/state.json";

  private static final int VERSION = 1;

  final UUID id;
  final ProjectName project;
  final NavigableMap<ProjectPath, Tracked> tracked = new TreeMap<>();
  final Set<ProjectPath> added = new TreeSet<>();

  /**
   * The newest changeset that it has seen; a server without it was restored to an earlier state.
   */
  long changeset;

  String digest = "";

  /** A check-in that was sent and not answered, so that sending it again commits it once. */
  @Nullable Unanswered unanswered;

  record Unanswered(UUID id, String fingerprint) {}

  private record Versioned(int version) {}

  private record Stored(
      int version,
      UUID id,
      ProjectName project,
      long changeset,
      String digest,
      @Nullable Unanswered unanswered,
      List<ProjectPath> added,
      List<Tracked> files) {}

  State(UUID id, ProjectName project) {
    this.id = id;
    this.project = project;
  }

  static State load(Path root) throws IOException {
    Path file = root.resolve(FILE);
    byte[] bytes = Files.readAllBytes(file);
    Stored stored;
    try {
      if (Json.read(new ByteArrayInputStream(bytes), Versioned.class).version() != VERSION) {
        throw Problem.Kind.INVALID.because(
            file + " was written by a later release of Weft", "use that release");
      }
      stored = Json.read(new ByteArrayInputStream(bytes), Stored.class);
    } catch (IOException e) {
      throw Problem.Kind.INVALID.because(
          file + " is damaged", "check the project out afresh, and copy your changes there");
    }
    State state = new State(stored.id(), stored.project());
    state.changeset = stored.changeset();
    state.digest = stored.digest();
    state.unanswered = stored.unanswered();
    state.added.addAll(stored.added());
    stored.files().forEach(state::put);
    return state;
  }

  void save(Path root) throws IOException {
    Stored stored =
        new Stored(
            VERSION,
            id,
            project,
            changeset,
            digest,
            unanswered,
            List.copyOf(added),
            List.copyOf(tracked.values()));
    Durable.replace(
        root.resolve(FILE), "rw-r--r--", out -> out.write(Json.write(stored).getBytes(UTF_8)));
  }

  void put(Tracked file) {
    tracked.put(file.path(), file);
    added.remove(file.path());
  }

  boolean isLocked(ProjectPath path) {
    Tracked file = tracked.get(path);
    return file != null && file.locked();
  }

  void saw(long number, String itsDigest) {
    if (number >= changeset) {
      changeset = number;
      digest = itsDigest;
    }
  }
}
