package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import weft.e2e.harness.Stack;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.Gateway;

/** A stack of its own: run by an ordinary user, through a link, from a read-only checkout. */
@Tag("slow")
class LifecycleTest {
  private static Path base;
  private static Stack stack;

  @BeforeAll
  static void install() throws IOException {
    base = Files.createTempDirectory("weft-lifecycle");
    Path checkout = Files.createDirectory(base.resolve("checkout"));
    Command.of(
            "bash",
            "-c",
            "cp -r --parents weft script/lib deploy/commands/target/{weft.jar,lib} deploy/broker/target/lib */target/quarkus-app \"$0\"",
            checkout)
        .in(Needs.root())
        .succeed();
    Command.of("chmod", "-R", "a+rX,a-w", checkout).succeed();
    Command.of("chmod", "777", base).succeed();
    List<Object> launcher = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      launcher.addAll(List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
    }
    launcher.add(Files.createSymbolicLink(base.resolve("weft"), checkout.resolve("weft")));
    stack = new Stack(base.resolve("a home, with ${odd}? characters"), launcher);
  }

  @AfterEach
  void stop() {
    stack.kill(stack.parts());
  }

  @AfterAll
  static void remove() throws IOException {
    Command.of("chmod", "-R", "u+w", base).succeed();
    Trees.delete(base);
  }

  @Test
  void theScheduleAloneMakesAVerifiedDiscAndEverythingOutlivesAKill() throws IOException {
    up("*/2 * * * * *").succeed();
    Files.writeString(Files.createDirectory(base.resolve("source")).resolve("a"), "1\n");
    weft(base, "import", "source", "nightly");
    weft(base, "checkout", "nightly", "workspace");
    Path workspace = base.resolve("workspace");
    weft(workspace, "edit", "a");
    Files.writeString(workspace.resolve("a"), "2\n");
    weft(workspace, "checkin", "-m", "before the kill");
    weft(workspace, "edit", "a");
    String token = weft(base, "user", "add", "user1").strip();
    // The new user may cause an archive of the team's part alone at any time.
    ProjectName nightly = new ProjectName("nightly");

    Stack.eventually()
        .untilAsserted(
            () ->
                assertThat(stack.gateway().archives().list(nightly, 1))
                    .extracting(
                        job -> job.projects().getFirst().changeset(),
                        ArchiveJob::state,
                        ArchiveJob::trigger)
                    .containsExactly(
                        tuple(2L, ArchiveJob.State.VERIFIED, ArchiveJob.Trigger.SCHEDULE)));
    Supplier<String> everything =
        () ->
            weft(workspace, "log")
                + weft(workspace, "cat", "a")
                + weft(workspace, "locks")
                + weft(workspace, "changelog")
                + weft(workspace, "archive", "list", "nightly");
    String before = everything.get();

    stack.kill(stack.parts());
    weft(base, "up");

    assertThat(everything.get()).isEqualTo(before).contains("before the kill");
    Files.writeString(workspace.resolve("a"), "3\n");
    weft(workspace, "checkin", "-m", "after the kill");
    Stack.eventually()
        .untilAsserted(
            () ->
                assertThat(new Gateway(stack.url(), token).archives().list(nightly, 1))
                    .extracting(job -> job.projects().getFirst().changeset(), ArchiveJob::state)
                    .containsExactly(tuple(3L, ArchiveJob.State.VERIFIED)));
    assertThat(weft(base, "down")).startsWith("Stopped");
    assertThat(weft(base, "down")).startsWith("Nothing is running");
  }

  @Test
  void aTakenPortIsNamed() throws IOException {
    try (ServerSocket _ = new ServerSocket(stack.port, 1, InetAddress.getLoopbackAddress())) {
      Command.Result result = up("off").run();

      assertThat(result.status()).isEqualTo(1);
      assertThat(result.err())
          .contains("127.0.0.1:" + stack.port + ": the port is taken", "WEFT_PORT");
    }
  }

  @Test
  void aFailedStartNamesTheCauseAndTheLogAndLeavesNothingRunning() {
    Command.Result result = up("nightly").run();

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .startsWith(
            "weft: archive-service did not start: WEFT_ARCHIVE_CRON 'nightly' is not a schedule")
        .contains("logs/archive-service.log")
        .containsPattern("Not remembered from this try: .*WEFT_ARCHIVE_CRON");
    assertThat(ProcessHandle.allProcesses())
        .noneMatch(
            process -> process.info().commandLine().orElse("").contains(stack.home.toString()));
  }

  private static Command up(String cron) {
    return stack
        .weft("up")
        .in(base)
        .with(Map.of("WEFT_PORT", "" + stack.port, "WEFT_ARCHIVE_CRON", cron));
  }

  private static String weft(Path directory, Object... arguments) {
    return stack.weft(arguments).in(directory).succeed().out();
  }
}
