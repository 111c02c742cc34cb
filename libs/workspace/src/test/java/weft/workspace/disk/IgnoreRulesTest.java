package weft.workspace.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.workspace.Workspace;
import weft.workspace.Workspaces;
import weft.workspace.changes.Additions;
import weft.workspace.state.Line;
import weft.workspace.state.PathScope;
import weft.workspace.state.WorkspaceState;

class IgnoreRulesTest {
  @TempDir Path root;

  @ParameterizedTest
  @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "windows-1252,false"})
  void patternsMeanTheSameHoweverTheyWereSaved(String charset, boolean marked) throws IOException {
    Files.createDirectories(root.resolve(WorkingFiles.OWN_FOLDER));
    new WorkspaceState(
            UUID.randomUUID(),
            new ProjectName("p"),
            new Line(RefName.TRUNK, null),
            new WorkspaceState.Seen(0, "", ""))
        .save(root);
    for (String path :
        List.of(
            "a.o",
            "a.c",
            "build/x",
            "caf\u00e9",
            "top",
            "src/top",
            "src/b.o",
            "src/keep.o",
            "src/build")) {
      Files.createDirectories(root.resolve(path).getParent());
      Files.createFile(root.resolve(path));
    }
    Files.writeString(
        root.resolve(".weftignore"),
        (marked ? "\uFEFF" : "") + "*.o \r\n\r\n# a.c\r\nbuild/\rcaf\u00e9\n/top\t\r\n.weftignore",
        Charset.forName(charset));
    Files.writeString(root.resolve("src/.weftignore"), "!keep.o\n");

    try (Workspace workspace = Workspaces.open(root)) {
      assertThat(Additions.add(workspace, new PathScope(List.of("")), false))
          .extracting(ProjectPath::value)
          .containsExactly("a.c", "src/build", "src/keep.o", "src/top");
      assertThatThrownBy(() -> Additions.add(workspace, new PathScope(List.of("build/x")), false))
          .hasMessageContaining("is ignored");
      assertThat(Additions.add(workspace, new PathScope(List.of("build/x")), true)).hasSize(1);
    }
  }
}
