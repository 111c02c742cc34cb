package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.DeafProxy;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Topics;
import weft.files.Sha256;
import weft.protocol.ProblemException;
import weft.protocol.locks.Lock;
import weft.testing.Command;

class OutageTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @AfterEach
  void startWhatIsDown() {
    stack.weft("up").succeed();
  }

  @Test
  void withoutKafkaAndArchiveServiceCheckinsWorkAndReachTheChangelogLaterOnce() throws Exception {
    Desk desk = stack.newProject("offline", scratch, Map.of("a", "1\n"));
    Desk other = stack.newUser("user4", "offline", scratch);
    stack.kill(List.of("broker", "archive-service"));

    desk.change("a", "2\n", "while Kafka is down");
    other.change("a", "3\n", "and no event freed the lock");
    desk.run("edit", "a");
    desk.run("up");

    Topics topics = new Topics(stack);
    Stack.eventually()
        .untilAsserted(
            () ->
                assertThat(topics.read("weft.changesets", "offline"))
                    .anyMatch(event -> event.contains("\"changeset\":2"))
                    .anyMatch(event -> event.contains("\"changeset\":3")));
    Stack.eventually().until(() -> stack.changelogHead("offline") == 3);
    String repeated = topics.read("weft.changesets", "offline").getLast();
    topics.deliver("weft.changesets", "offline", repeated, "archive-service.changesets");
    topics.deliver("weft.changesets", "offline", repeated, "lock-service");
    assertThat(desk.run("changelog", "offline"))
        .containsOnlyOnce("while Kafka is down")
        .containsOnlyOnce("no event freed the lock");
    assertThat(stack.project("offline").locks()).extracting(Lock::user).containsExactly("admin");
  }

  @Test
  void withoutLockServiceReadsAndArchivesWorkAndAWriteIsRefusedUntilItIsBack() throws IOException {
    Desk desk = stack.newProject("lockless", scratch, Map.of("a", "1\n"));
    desk.run("edit", "a");
    desk.write("a", "2\n");
    stack.kill(List.of("lock-service"));

    assertThat(desk.call("doctor").out()).contains("The supervisor is not running");
    assertThat(desk.run("cat", "a")).isEqualTo("1\n");
    assertThat(desk.run("archive", "run", "lockless", "--wait")).contains("Verified");
    assertThat(desk.refused("checkin", "-m", "retry me"))
        .contains("lock-service", "did not answer");
    assertThatThrownBy(() -> stack.project("lockless").locks())
        .isInstanceOfSatisfying(
            ProblemException.class, e -> assertThat(e.problem().status()).isEqualTo(503));

    desk.run("up");
    assertThat(desk.run("checkin", "-m", "retry me")).endsWith("Committed changeset 2\n");
  }

  @Test
  void aCheckinWhoseAnswerWasLostCommitsOnceWhenItIsRunAgain() throws Exception {
    Desk desk = stack.newProject("retried", scratch, Map.of("a", "1\n"));
    desk.run("edit", "a");
    desk.write("a", "2\n");

    try (DeafProxy proxy = new DeafProxy(stack.url(), "/checkins")) {
      Command.Result lost =
          desk.weft("checkin", "-m", "once")
              .with(
                  Map.of(
                      "WEFT_URL",
                      proxy.url().toString(),
                      "WEFT_TOKEN",
                      stack.setting("admin-token")))
              .run();
      assertThat(lost.status()).isEqualTo(1);
      assertThat(lost.err()).contains("run the same check-in again");
    }
    assertThat(stack.project("retried").head().changeset()).isEqualTo(2);

    assertThat(desk.run("checkin", "-m", "once")).isEqualTo("a 1.2\nCommitted changeset 2\n");
    assertThat(stack.project("retried").head().changeset()).isEqualTo(2);
    assertThat(desk.run("status") + desk.run("locks")).isEmpty();
  }

  @Test
  void aDamagedStoredFileIsNeverPassedOnEvenInAReplyThatHasBegun() throws IOException {
    Desk desk =
        stack.newProject(
            "rotten", scratch, Map.of("a", "x\n".repeat(1 << 20), "z/z", "rotten 19\n"));
    desk.run("export", "rotten", "--sccs", scratch.resolve("good"));
    String sha256 = Sha256.of(scratch.resolve("good/z/SCCS/s.z"));
    Path stored =
        stack.home.resolve("data/objects/sha256/" + sha256.substring(0, 2) + "/" + sha256);
    Files.writeString(stored, Files.readString(stored).replace("rotten 19", "rotten 91"));

    assertThat(desk.refused("export", "rotten", "--sccs", scratch.resolve("bad")))
        .contains("z/SCCS/s.z is damaged");
    assertThat(desk.refused("checkout", "rotten", scratch.resolve("cut"))).contains("broke off");
    assertThat(scratch.resolve("bad")).isEmptyDirectory();
    assertThat(desk.refused("cat", "z/z")).contains("history of z/z is damaged at 1.1");
    assertThat(desk.refused("archive", "run", "rotten", "--wait")).contains("damaged in z/z");
    Files.writeString(stored, Files.readString(stored).replace("rotten 91", "rotten 19"));
    desk.run("audit", "rotten");
  }
}
