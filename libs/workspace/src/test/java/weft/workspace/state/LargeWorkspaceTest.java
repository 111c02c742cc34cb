package weft.workspace.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.Trees;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Json;
import weft.workspace.FakeProject;
import weft.workspace.Outcome;
import weft.workspace.Workspace;
import weft.workspace.Workspaces;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.merge.Update;
import weft.workspace.report.Status;

/** Workspaces with enough files for a {@link FileTable}. */
class LargeWorkspaceTest {
  private static final int FILES = TrackedFiles.MOST_DIFFERENCES + 50;

  @AutoClose private final FakeProject project = new FakeProject();
  @TempDir Path root;

  LargeWorkspaceTest() throws IOException {}

  @BeforeEach
  void fill() throws IOException {
    for (int n = 1; n <= FILES; n++) {
      project.put(n, (n % 5 == 0 ? "" : "d" + n % 5 + "/") + "f" + n, n % 100 + "\n");
    }
    checkOut();
  }

  @Test
  void statusSeesEachKindOfChange() throws IOException {
    assertThat(root.resolve("d1/f101")).hasContent("1\n");
    assertThat(status()).isEmpty();

    Files.delete(root.resolve("d1/f1"));
    Files.writeString(root.resolve("d1/f1"), "2\n");
    Files.delete(root.resolve("d2/f2"));
    Files.delete(root.resolve("f5"));
    Files.writeString(Files.createDirectory(root.resolve("f5")).resolve("new"), "");
    Files.writeString(root.resolve("d3/new"), "");
    assertThat(status())
        .containsExactly(
            "MODIFIED d1/f1", "MISSING d2/f2", "UNKNOWN d3/new", "MISSING f5", "UNKNOWN f5/new");

    Files.move(root.resolve("d4"), root.resolve(".weft/away"));
    Files.createSymbolicLink(root.resolve("d4"), Path.of(".weft/away"));
    assertThat(status()).contains("UNKNOWN d4", "MISSING d4/f4").hasSize(6 + FILES / 5);
  }

  @Test
  void aStateThatListsEveryFileOpensAndGetsATable() throws IOException {
    Path file = root.resolve(WorkspaceState.FILE);
    List<Tracked> files = WorkspaceState.load(root).files();
    Files.writeString(
        file,
        Files.readString(file)
                .replace("\"version\":3", "\"version\":1")
                .replaceFirst("\"files\":.*", "\"files\":")
            + Json.write(files)
            + "}");
    Files.delete(table());

    assertThat(status()).isEmpty();
    assertThat(checkOut().outcomes()).isEmpty();
    assertThat(WorkspaceState.load(root).listed()).isEmpty();
    assertThat(WorkspaceState.load(root).files()).isEqualTo(files);
  }

  @Test
  void aCheckoutThatStoppedAmongItsMovesIsFinishedWithoutFetching() throws IOException {
    WorkspaceState state = WorkspaceState.load(root);
    new WorkspaceState(state.id(), state.project(), state.line(), state.seen()).save(root);
    Files.move(
        root.resolve("d2"), Files.createDirectories(root.resolve(".weft/stage")).resolve("d2"));
    Trees.delete(root.resolve("d3"));
    project.sent.clear();

    assertThat(checkOut().outcomes()).hasSize(FILES).noneMatch(Outcome::needsUser);
    assertThat(project.sent).isEmpty();
    assertThat(root.resolve("d2/f2")).hasContent("2\n");
    assertThat(status()).isEmpty();
  }

  @Test
  void aDamagedTableIsRefusedByName() throws IOException {
    Path table = table();
    byte[] bytes = Files.readAllBytes(table);
    bytes[bytes.length / 2] ^= 1;
    Files.write(table, bytes);
    assertThatThrownBy(this::status).hasMessageContaining(table + " is damaged");

    Files.write(table, Arrays.copyOf(bytes, bytes.length - 3));
    assertThatThrownBy(this::status).hasMessageContaining(table + " is damaged");
    Files.delete(table);
    assertThatThrownBy(this::status).hasMessageContaining(table + " is damaged");
  }

  @Test
  void randomChangesGiveWhatAPlainMapGives() throws IOException {
    Random random = new Random(9);
    List<String> folders = List.of("d1", "d1.c", "d10", "d1/in", "caf\u00e9", "cafe\u0301");
    WorkspaceState state = WorkspaceState.load(root);
    SortedMap<ProjectPath, Tracked> plain = new TreeMap<>();
    state.files().forEach(file -> plain.put(file.path(), file));
    for (int n = 0; n < 3000; n++) {
      String folder = folders.get(random.nextInt(folders.size()));
      ProjectPath path = new ProjectPath(folder + "/f" + random.nextInt(FILES));
      assertThat(state.find(path)).isEqualTo(plain.get(path));
      if (random.nextInt(3) == 0) {
        state.remove(path);
        plain.remove(path);
      } else {
        ProjectPath from = random.nextInt(20) == 0 ? new ProjectPath("d10/old") : path;
        Tracked file =
            Tracked.of(
                    new TreeEntry(
                        from, n, Sid.parse("1.2"), Mode.EXECUTABLE, "digest", n, n % 2 == 0),
                    n)
                .at(path)
                .withStamp(n % 7 == 0 ? "" : "stamp " + n)
                .withLock(random.nextInt(20) == 0);
        state.put(file);
        plain.put(path, file);
      }
      if (n % 100 == 0) {
        state.save(root);
        state = WorkspaceState.load(root);
        for (PathScope scope :
            List.of(
                PathScope.ALL,
                new PathScope(List.of(folder)),
                new PathScope(List.of(path.value(), "d2")))) {
          assertThat(state.within(scope))
              .isEqualTo(plain.values().stream().filter(scope::holds).toList());
        }
      }
    }
    assertThat(table()).exists();
  }

  private Path table() throws IOException {
    try (Stream<Path> files = Files.list(root.resolve(WorkingFiles.OWN_FOLDER))) {
      List<Path> tables =
          files.filter(file -> file.getFileName().toString().startsWith("files-")).toList();
      assertThat(tables).hasSize(1);
      return tables.getFirst();
    }
  }

  private Update checkOut() throws IOException {
    try (Workspace workspace = Workspaces.create(root, project.remote(), null)) {
      return Update.run(workspace);
    }
  }

  private List<String> status() throws IOException {
    try (Workspace workspace = Workspaces.open(root)) {
      return Status.of(workspace, PathScope.ALL).stream()
          .map(file -> file.kind() + " " + file.path())
          .toList();
    }
  }
}
