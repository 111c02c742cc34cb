package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.chunks.Meter;
import weft.client.HistoryClient;
import weft.e2e.harness.Call;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.history.Project;
import weft.workspace.client.RemoteProject;

class ResumedImportTest {
  private static final ProjectName NAME = new ProjectName("resumed");

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  /** It has too many files for a found volume to list them in one request. */
  @Test
  void anInterruptedImportGoesOnAndItsDiscIsAdopted() throws IOException {
    Path source = Files.createDirectory(scratch.resolve("source"));
    for (int n = 0; n < 1100; n++) {
      Files.writeString(source.resolve("f" + n), n + "\n");
    }
    HistoryClient history = stack.project(NAME.value()).history();
    UUID session = history.beginImport(NAME, false).id();
    RemoteProject.upload(
        scratch,
        0,
        new Meter(),
        bundle -> {
          bundle.add("f1", source.resolve("f1"));
          bundle.add("f2", source.resolve("f2"));
          bundle.add("f3", source.resolve("f4"));
          bundle.add("gone", source.resolve("f5"));
        },
        bundle -> history.addImportFiles(NAME, session, false, bundle));
    assertThat(stack.gateway().projects()).map(Project::name).doesNotContain(NAME);

    assertThat(weft("import", source, NAME))
        .contains("the server had 2 files from an earlier try", "Checked 1,100 revisions");

    weft("checkout", NAME, scratch.resolve("copy"));
    assertThat(Listing.of(scratch.resolve("copy")).keySet()).isEqualTo(Listing.of(source).keySet());
    assertThat(scratch.resolve("copy/f3")).hasContent("3");
    try (Stream<Changeset.Change> changes = history.changes(NAME, 1, null, null)) {
      assertThat(changes).hasSize(1100);
    }
    weft("archive", "run", NAME, "--wait");
    assertThat(weft("archive", "adopt", stack.discs(NAME.value()).getFirst()))
        .contains("1 volume, no errors");
    assertThat(stack.gateway().archives().find(NAME, new ProjectPath("f999"), 9)).hasSize(1);
  }

  private String weft(Object... arguments) {
    return Call.of(scratch, stack.environment(""), arguments).succeed();
  }
}
