package weft.history.checkin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.history.checkin.Server.APP;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class FolderSpellingTest {
  @Parameter Engine engine;
  private Server server;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    server = new Server(engine, scratch);
    server.importTree(
        Map.of(
            "Doc/a",
            "a\n",
            "Doc/Deep/b",
            "b\n",
            "caf\u00e9/c",
            "c\n",
            "Both/d",
            "d\n",
            "both/e",
            "e\n"));
  }

  @Test
  void aNewFolderMayNotDifferFromAnotherInCaseOrAccentsAlone() {
    for (String path : new String[] {"doc/new", "Doc/deep/new", "cafe\u0301/new", "BOTH/new"}) {
      assertThatThrownBy(() -> server.checkIn(Map.of(path, "x\n")))
          .hasMessageContainingAll(path, "folders' names differ only in case");
    }
    assertThatThrownBy(() -> server.checkIn(Map.of("new/x", "x\n", "NEW/y", "y\n")))
        .hasMessageContainingAll("new/x", "NEW/y");
  }

  @Test
  void foldersThatAnImportKeptSideBySideTakeNewFiles() throws IOException {
    server.checkIn(Map.of("Both/x", "x\n", "both/y", "y\n"));

    assertThat(server.tree(APP)).containsKeys("Both/x", "both/y");
  }
}
