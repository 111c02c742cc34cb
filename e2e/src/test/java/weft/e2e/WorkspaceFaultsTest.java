package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.cli.Weft;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.protocol.history.Revision;
import weft.testing.Command;
import weft.testing.Needs;

/** Workspaces and imports when names clash, files cannot be read, or the server has gone back. */
class WorkspaceFaultsTest {
  private static final String LINES = "a\nb\nc\nd\ne\nf\ng\n";
  private static final Executor THREADS = Thread::startVirtualThread;

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void aFolderThatDiffersOnlyInCaseIsRefusedUnlessItIsRenamedWhole() throws IOException {
    Desk desk = stack.newProject("spelling", scratch, Map.of("Doc/a", "a\n", "Doc/c", "c\n"));
    desk.write("doc/b", "b\n");

    assertThat(desk.refused("add", "doc/b")).contains("doc cannot be put beside Doc");
    Trees.delete(desk.root.resolve("doc"));
    assertThat(desk.refused("mv", "Doc/a", "doc/a")).contains("differ only in case");

    desk.run("mv", "Doc", "doc");
    desk.run("checkin", "-m", "lower case");
    assertThat(desk.files()).containsOnlyKeys("doc/a", "doc/c");
  }

  @Test
  void aMergeThatBringsALookalikeIsAConflict() throws IOException {
    Desk trunk = stack.newProject("lookalike", scratch, Map.of("base", "b\n"));
    trunk.run("branch", "side");
    Desk side = new Desk(stack, "lookalike", scratch, "", "--at", "side");
    side.create("X.c", "side\n");
    side.create("doc/b", "side\n");
    trunk.create("x.c", "trunk\n");
    trunk.create("Doc/a", "trunk\n");

    assertThat(trunk.refused("merge", "side"))
        .contains("your x.c is in the way of their X.c", "your Doc is in the way of their doc/b");
    assertThat(trunk.files())
        .containsOnlyKeys("base", "x.c", "X.c.theirs", "Doc/a", "doc.theirs/b");
    assertThat(trunk.refused("resolve", "--theirs", "X.c.theirs")).contains("differ only in case");

    trunk.run("rm", "x.c");
    trunk.run("resolve", "--theirs", "X.c.theirs");
    trunk.run("resolve", "--mine", "doc.theirs/b");
    trunk.run("checkin", "-m", "merge");
    assertThat(trunk.files()).containsOnlyKeys("base", "X.c", "Doc/a");
  }

  @Test
  void duringAStalledCheckinReadersAnswerAndAWriterSaysWhomItWaitsFor() throws Exception {
    Desk desk = stack.newProject("held-up", scratch, Map.of("a", "one\n"));
    desk.run("edit", "a");
    desk.write("a", "two\n");
    desk.write("b", "new\n");
    Trees.delete(desk.root.resolve(".weft/base"));
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    CompletableFuture<Command.Result> checkin;
    CompletableFuture<Integer> add;
    try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.ofLiteral("127.0.0.1"))) {
      mute.setSoTimeout(180_000);
      Map<String, String> login =
          Map.of("WEFT_URL", "http://127.0.0.1:" + mute.getLocalPort(), "WEFT_TOKEN", "any");
      checkin =
          CompletableFuture.supplyAsync(desk.weft("checkin", "-m", "x").with(login)::run, THREADS);
      try (Socket _ = mute.accept()) {
        assertThat(desk.run("status")).isEqualTo("modified  a\nunknown   b\n");
        assertThat(desk.run("diff")).contains("-one\n+two\n");
        assertThat(desk.run("log")).contains("changeset 1");
        assertThat(desk.root.resolve(".weft/base")).doesNotExist();

        add =
            CompletableFuture.supplyAsync(
                () ->
                    Weft.run(
                        desk.root,
                        stack.environment(""),
                        OutputStream.nullOutputStream(),
                        said,
                        "add",
                        "b"),
                THREADS);
        Stack.eventually().until(() -> said.size() > 0 || add.isDone());
        assertThat(said.toString(UTF_8))
            .matches("weft: waiting for process \\d+ of .+ on .+\n")
            .doesNotContain("process " + ProcessHandle.current().pid() + " ");
        assertThat(add).isNotDone();
      }
    }

    assertThat(checkin.get().status()).isEqualTo(1);
    assertThat(add.get()).isZero();
    assertThat(desk.run("status")).isEqualTo("modified  a\nadded     b\n");
  }

  @Test
  void aLockThatTheServerLostIsTakenAgainOrItsUserIsTold() throws IOException {
    Desk desk =
        stack.newProject(
            "had-locks", scratch, Map.of("free", "1\n", "gone", "1\n", "moved", "1\n"));
    desk.run("edit", "free", "gone");
    desk.run("mv", "moved", "there");
    desk.run("export", "had-locks", "--sccs", scratch.resolve("night"));
    Desk other = restore(desk, "had-locks", "lost-locks");
    other.run("edit", "gone");

    Call update = desk.call("update");

    update.succeed();
    assertThat(update.err())
        .contains(
            "your lock on free; it is yours again",
            "your lock on there; it is yours again",
            "your lock on gone, and it cannot be taken again",
            other.root.toString());
    assertThat(other.refused("edit", "free")).contains(desk.root.toString());
    assertThat(desk.call("update").err()).isEmpty();
  }

  @Test
  void theRecordOfAnEarlierLockDoesNotHideThatALaterOneWasLost() throws IOException {
    Desk desk = stack.newProject("old-record", scratch, Map.of("a", "1\n"));
    desk.change("a", "2\n", "before the backup");
    // As after a restore from last night: the server knows the check-in, and not the lock since.
    desk.write(
        ".weft/state.json",
        desk.read(".weft/state.json")
            .replace("\"locked\":false", "\"locked\":true")
            .replace(
                "\"unanswered\":null",
                "\"unanswered\":{\"id\":\"" + UUID.randomUUID() + "\",\"fingerprint\":\"\"}"));

    assertThat(desk.call("update").err()).contains("it is yours again");
    assertThat(desk.run("locks")).contains(desk.root.toString());
  }

  @Test
  void aCopyOfAWorkspaceLeavesTheLocksWithTheOriginalAndAMovedOneKeepsThem() throws IOException {
    Desk desk = stack.newProject("copied", scratch, Map.of("logo", "\0one"));
    desk.run("edit", "logo");
    Path copy = scratch.resolve("copy");
    Command.of("cp", "-a", desk.root, copy).succeed();
    Files.writeString(copy.resolve("logo"), "\0two");

    assertThat(Call.of(copy, stack.environment(""), "checkin", "-m", "x").fail())
        .contains("this is a copy", "logo is locked");

    Path moved = Files.move(desk.root, scratch.resolve("moved"));
    Files.writeString(moved.resolve("logo"), "\0three");
    Call.of(moved, stack.environment(""), "checkin", "-m", "x").succeed();
  }

  @Test
  void afterARestoreNoClockDecidesWhatWasLostAndDeletionsStay() throws IOException {
    Desk desk =
        stack.newProject(
            "clockless",
            scratch,
            Map.of("f", LINES, "mine", "1\n", "yours", "1\n", "theirs", "1\n"));
    Desk colleague = new Desk(stack, "clockless", scratch, "");
    colleague.change("f", LINES.replace("a", "SHARED"), "before the backup");
    desk.run("export", "clockless", "--sccs", scratch.resolve("night"));
    colleague.change("f", LINES.replace("d", "LOST"), "undoes the shared change");
    colleague.run("rm", "yours");
    colleague.run("checkin", "-m", "a deletion that an update brings");
    desk.run("update");
    desk.run("rm", "mine");
    desk.run("checkin", "-m", "a deletion of its own");
    Desk other = restore(desk, "clockless", "clockless-again");
    other.change("f", LINES.replace("a", "SHARED").replace("g", "after"), "after the restore");
    other.change("theirs", "2\n", "after the restore");
    // The last release noted the client's time here, and believed it.
    desk.write(
        ".weft/state.json",
        desk.read(".weft/state.json")
            .replace("\"firstDigest\"", "\"since\":\"2099-01-01T00:00:00Z\",\"firstDigest\""));

    desk.run("update");
    assertThat(desk.run("status"))
        .isEqualTo("modified  f (not locked)\nremoved   mine\nremoved   yours\n");
    desk.run("checkin", "-m", "again");

    other.run("update");
    assertThat(other.files())
        .isEqualTo(Map.of("f", LINES.replace("d", "LOST").replace("g", "after"), "theirs", "2\n"));
  }

  @Test
  void aWorkspaceWithNoDigestsGetsAConflictWhereItWouldHaveToGuess() throws IOException {
    Desk desk = stack.newProject("forgetful", scratch, Map.of("f", LINES, "quiet", "1\n"));
    desk.change("f", LINES.replace("a", "SHARED"), "before the backup");
    desk.run("export", "forgetful", "--sccs", scratch.resolve("night"));
    desk.change("f", LINES, "undoes the shared change");
    desk.change("quiet", "2\n", "lost");
    restore(desk, "forgetful", "forgetful-again");
    Files.delete(desk.root.resolve(".weft/seen"));

    assertThat(desk.refused("update")).contains("f has a conflict");
    assertThat(desk.files())
        .isEqualTo(Map.of("f", LINES, "f.theirs", LINES.replace("a", "SHARED"), "quiet", "2\n"));
  }

  @Test
  void aCheckoutAtTheEndOfADayHasOnlyThatDaysDeltas() throws IOException {
    Path source = Files.createDirectories(scratch.resolve("old/SCCS"));
    for (Map.Entry<String, String> file : Map.of("early", "01 23", "late", "02 01").entrySet()) {
      String rest =
          "\1s 00001/00000/00000\n\1d D 1.1 90/06/"
              + file.getValue()
              + ":00:00 user1 1 0\n\1c one change\n\1e\n\1u\n\1U\n\1t\n\1T\n\1I 1\n%I%\n\1E 1\n";
      Files.writeString(
          source.resolve("s." + file.getKey()), "\1h%05d\n".formatted(rest.chars().sum()) + rest);
    }
    Call.of(scratch, stack.environment(""), "import", "old", "two-days", "--timezone", "UTC")
        .succeed();
    String midnight = "1990-06-01 23:59 +0000";

    Desk desk = new Desk(stack, "two-days", scratch, "", "--date", midnight);
    desk.run("update");
    desk.run("checkout", "two-days", scratch.resolve("release"), "--keywords", "--date", midnight);

    assertThat(desk.files()).containsOnlyKeys("early");
    assertThat(scratch.resolve("release").toFile().list()).containsExactly("early");
    desk.run("update", "--at", "trunk");
    assertThat(desk.files()).containsOnlyKeys("early", "late");
    assertThat(stack.project("two-days").revisions(new ProjectPath("late"), null))
        .extracting(Revision::time)
        .containsExactly(Instant.parse("1990-06-02T01:00:00Z"));
  }

  @Test
  void everyPathThatCannotBeReadIsNamedAtOnce() throws IOException {
    Desk desk =
        stack.newProject(
            "unreadable", scratch, Map.of("one", "1\n", "two/file", "2\n", "sound", "s\n"));
    desk.write("three/new", "3\n");
    desk.write("sound", "changed\n");
    List<String> closed = List.of("one", "two", "three");
    for (String name : closed) {
      Files.setPosixFilePermissions(
          desk.root.resolve(name), PosixFilePermissions.fromString("---------"));
    }
    try {
      for (String command : List.of("status", "import . never", "disc build . -o ../never.iso")) {
        Command.Result result = withoutPrivilege(desk, command);

        assertThat(result.status()).as("%s", result).isEqualTo(1);
        assertThat(closed)
            .allSatisfy(
                name -> assertThat(result.err()).contains("/" + name + ": permission denied"));
        assertThat(result.out().contains("modified  sound")).isEqualTo(command.equals("status"));
      }
    } finally {
      for (String name : closed) {
        Files.setPosixFilePermissions(
            desk.root.resolve(name), PosixFilePermissions.fromString("rwx------"));
      }
    }
    assertThat(stack.gateway().projects())
        .noneMatch(project -> project.name().value().equals("never"));
  }

  /** Root gives up its right to read everything. */
  private Command.Result withoutPrivilege(Desk desk, String command) throws IOException {
    List<Object> words = new ArrayList<>();
    if (Files.getAttribute(desk.root, "unix:uid").equals(0)) {
      words.addAll(
          List.of(
              Needs.program("setpriv", "util-linux"),
              "--inh-caps=-all",
              "--bounding-set=-dac_override,-dac_read_search"));
    }
    words.add(Needs.root().resolve("weft"));
    words.addAll(List.of(command.split(" ", -1)));
    return Command.of(words.toArray())
        .without("WEFT_URL", "WEFT_TOKEN")
        .with(stack.environment(""))
        .with(Map.of("WEFT_NO_CACHE", "1"))
        .in(desk.root)
        .run();
  }

  /** Imports the night's export under a new name, turns the workspace to it, and makes another. */
  private Desk restore(Desk desk, String from, String to) throws IOException {
    desk.run("import", scratch.resolve("night"), to);
    desk.write(
        ".weft/state.json",
        desk.read(".weft/state.json").replace('"' + from + '"', '"' + to + '"'));
    return new Desk(stack, to, scratch, "");
  }
}
