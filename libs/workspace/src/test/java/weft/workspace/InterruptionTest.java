package weft.workspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.ProblemException;
import weft.protocol.history.Tree;
import weft.workspace.client.LocalTree;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.merge.Reconciliation;
import weft.workspace.merge.Update;
import weft.workspace.report.Status;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceState;

class InterruptionTest {
  private static final String LINES = "a\nb\nc\nd\ne\n";
  private static final PathScope ALL = new PathScope(List.of());

  @AutoClose private final FakeProject project = new FakeProject();
  @TempDir Path root;

  InterruptionTest() throws IOException {}

  @Test
  void aCheckoutThatBrokeOffFetchesOnlyTheRest() throws IOException {
    for (int n = 1; n <= 10; n++) {
      project.put(n, "f" + n, (n + "\n").repeat(100_000));
    }
    project.breakAfter = 8;
    assertThatThrownBy(this::checkOut).isInstanceOf(ProblemException.class);
    project.breakAfter = Integer.MAX_VALUE;
    project.sent.clear();
    assertThat(noticesOfStatus()).containsExactly("the checkout of this workspace did not finish");

    assertThat(checkOut().outcomes()).hasSize(10);
    assertThat(noticesOfStatus()).isEmpty();
    assertThat(project.sent).as("the one that was cut, and two more").hasSize(3);
    assertThat(status()).isEmpty();
  }

  @Test
  void anUpdateThatStoppedAmongItsRenamesIsFinishedAndMergesOnce() throws IOException {
    project.put(1, "x", LINES);
    project.put(2, "y", "y\n");
    checkOut();
    write("x", LINES.replace("a", "mine"));
    project.put(1, "y", LINES.replace("e", "theirs"));
    project.put(2, "x", "y\n");
    journalAnUpdate();
    Files.move(root.resolve("y"), root.resolve(".weft/stage/0.held"));

    assertThat(checkOut().outcomes()).isEmpty();
    assertThat(root.resolve("x")).hasContent("y\n");
    assertThat(root.resolve("y")).hasContent("mine\nb\nc\nd\ntheirs\n");
    assertThat(status()).extracting(Status::path).containsExactly("y");
  }

  @Test
  void workDoneAfterAnUpdateWasKilledIsMergedNotOverwritten() throws IOException {
    project.put(1, "x", LINES);
    checkOut();
    project.put(1, "x", LINES.replace("e", "theirs"));
    project.put(2, "new", "theirs\n");
    journalAnUpdate();
    write("x", LINES.replace("a", "mine"));
    write("new", "mine\n");

    assertThat(checkOut().outcomes())
        .extracting(Outcome::kind)
        .containsExactly(Outcome.Kind.KEPT, Outcome.Kind.MERGED);
    assertThat(root.resolve("x")).hasContent("mine\nb\nc\nd\ntheirs\n");
    assertThat(root.resolve("new")).hasContent("mine\n");
  }

  @Test
  void statusRemembersATouchedFileAndSeesAChangeThatKeepsSizeAndTime() throws IOException {
    project.put(1, "x", "one\n");
    checkOut();
    FileTime time = FileTime.fromMillis(1000);
    Files.setLastModifiedTime(root.resolve("x"), time);
    assertThat(status()).isEmpty();
    ProjectPath x = new ProjectPath("x");
    assertThat(WorkspaceState.load(root).get(x).stamp())
        .isEqualTo(new WorkingFiles(root).look(x).stamp());

    write("x", "two\n");
    Files.setLastModifiedTime(root.resolve("x"), time);
    assertThat(status()).extracting(Status::kind).containsExactly(Status.Kind.MODIFIED);
  }

  @Test
  void basesThatAreNoLongerNeededAreReclaimed() throws IOException {
    for (int n = 0; n < 10; n++) {
      project.put(1, "x", (n + "\n").repeat(1000));
      checkOut();
    }
    assertThat(LocalTree.scan(root.resolve(".weft/base")).files()).hasSize(1);
  }

  private void journalAnUpdate() throws IOException {
    try (Workspace workspace = Workspaces.open(root, _ -> project.remote())) {
      Tree tree = project.remote().tree(null);
      Reconciliation reconciliation = new Reconciliation(workspace, tree.position(), false);
      for (TreeEntry tip : tree.entries()) {
        Tracked file =
            workspace
                .state()
                .all()
                .filter(each -> each.requireBase().history() == tip.history())
                .findFirst()
                .orElse(null);
        reconciliation.add(file == null ? null : file.base(), file, tip);
      }
      reconciliation.plan();
      reconciliation.stage().journal();
    }
  }

  private Update checkOut() throws IOException {
    try (Workspace workspace = Workspaces.create(root, project.remote(), null)) {
      return Update.run(workspace);
    }
  }

  private List<Status> status() throws IOException {
    try (Workspace workspace = Workspaces.open(root)) {
      return Status.of(workspace, ALL);
    }
  }

  private void write(String path, String text) throws IOException {
    root.resolve(path).toFile().setWritable(true);
    Files.writeString(root.resolve(path), text);
  }

  private List<String> noticesOfStatus() throws IOException {
    try (Workspace workspace = Workspaces.open(root)) {
      var _ = Status.of(workspace, ALL);
      return workspace.notices().stream().map(Notice::text).toList();
    }
  }
}
