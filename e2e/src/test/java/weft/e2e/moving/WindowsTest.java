package weft.e2e.moving;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.testing.Command;

class WindowsTest {
  private static final String MAIN = "/* %I% */\r\none\r\ntwo\r\nthree\r\nfour\r\nfive\r\n";

  @TempDir static Path machine;
  private static Wine wine;

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;
  private Path work;

  @BeforeAll
  static void logIn() throws IOException {
    wine = new Wine(machine);
    Stack stack = Stack.shared();
    String token = Call.of(machine, stack.environment(""), "user", "add", "windows").succeed();
    assertThat(
            wine.weft(machine, "login", stack.url())
                .reading(token.replace("\n", "\r\n").getBytes(UTF_8))
                .succeed()
                .out())
        .contains("AppData");
  }

  @AfterAll
  static void shutDown() {
    if (wine != null) {
      wine.close();
    }
  }

  @Test
  void theGuidesWeekPassesWithOneUserOnWindowsAndOneOnLinux() throws IOException {
    stack.newProject(
        "two-systems",
        scratch,
        Map.of("src/main.c", MAIN, "src/util.c", "util\n", "doc/old.txt", "old\n"));
    Desk linux = stack.newUser("linux", "two-systems", scratch);
    linux.run("tag", "v1.0");
    checkOut("two-systems");

    assertThat(isWritable("src/main.c")).isFalse();
    windows("edit", "src\\main.c");
    assertThat(isWritable("src/main.c")).isTrue();
    assertThat(linux.refused("edit", "src/main.c")).contains("locked by windows");
    write("src/main.c", MAIN.replace("one", "ONE"));
    assertThat(windows("status")).contains("src\\main.c");
    assertThat(windows("diff")).contains("+ONE\r\n");
    windows("checkin", "-m", "Prüfe die Größe, łódź 日本");
    assertThat(isWritable("src/main.c")).isFalse();
    linux.run("update");
    assertThat(linux.read("src/main.c")).isEqualTo(MAIN.replace("one", "ONE"));
    assertThat(linux.run("log", "-n", "1")).contains("Prüfe die Größe, łódź 日本");

    write(".weftignore", "*.o\r\nbuild\\out\\\r\n");
    windows("mv", "src\\util.c", "lib\\strings.c");
    for (String path : List.of("src/util.c", "src/MAIN.O", "build/out/app")) {
      write(path, "new\n");
    }
    windows("add", ".");
    windows("rm", "doc\\old.txt");
    windows("checkin", "-m", "Move the string functions");
    assertThat(windows("log", "lib\\strings.c")).contains("(from src/util.c)");
    assertThat(windows("blame", "lib\\strings.c")).contains("admin");

    windows("branch", "release-1");
    windows("update", "--at", "release-1");
    windows("edit", "src\\main.c");
    write("src/main.c", MAIN.replace("one", "ONE").replace("four", "fix"));
    windows("checkin", "-m", "Fix the crash on empty input");
    linux.run("update");
    linux.change("src/main.c", MAIN.replace("one", "ONE").replace("four", "feature"), "A feature");

    windows("update", "--at", "trunk");
    assertThat(refused("merge", "release-1")).contains("src\\main.c has a conflict");
    String merged = MAIN.replace("one", "ONE").replace("four", "feature and fix");
    write("src/main.c", merged);
    windows("checkin", "-m", "Merge the fix");

    linux.run("edit", "lib/strings.c");
    assertThat(windows("locks")).contains("linux");
    windows("edit", "--take", "lib\\strings.c", "--reason", "linux is away");
    write("lib/strings.c", "a mistake\n");
    windows("revert", "lib\\strings.c");
    assertThat(work.resolve("lib/strings.c.saved")).hasContent("a mistake");
    windows("tag", "v1.1");
    assertThat(windows("diff", "-r", "v1.0..v1.1")).contains("+feature and fix");
    windows("checkout", "two-systems", "..\\release", "--tag", "v1.1", "--keywords");
    assertThat(scratch.resolve("release/src/main.c")).content().startsWith("/* 1.4 */");
    assertThat(linux.call("update").err()).contains("windows took your lock");
    assertThat(linux.files())
        .isEqualTo(
            Map.of(
                "src/main.c",
                merged,
                "src/util.c",
                "new\n",
                "lib/strings.c",
                "util\n",
                ".weftignore",
                "*.o\r\nbuild\\out\\\r\n"));
    assertThat(windows("token", "list")).isNotEmpty();
    assertThat(refused("up")).contains("runs only on Linux");
  }

  @Test
  void linksExecutablesLongPathsAndLargeFilesSurviveWindows() throws IOException {
    String deep = "a-folder-with-a-long-name/".repeat(14) + "file.txt";
    Desk linux =
        stack.newProject(
            "modes",
            scratch,
            Map.of(
                "run.sh",
                "one\n",
                "later.sh",
                "one\n",
                deep,
                "deep\n",
                "image",
                "\0".repeat(2 << 20)));
    linux.run("edit", "run.sh");
    assertThat(linux.root.resolve("run.sh").toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(linux.root.resolve("link"), Path.of("bin/../run.sh"));
    linux.run("add", "link");
    linux.run("checkin", "-m", "Modes");
    checkOut("modes");
    assertThat(work.resolve("link")).isRegularFile().hasContent("bin/../run.sh");
    linux.run("edit", "later.sh");
    assertThat(linux.root.resolve("later.sh").toFile().setExecutable(true)).isTrue();
    linux.run("checkin", "-m", "Another mode");
    linux.change("image", "\0".repeat(2 << 20) + "from Linux", "A large file");

    windows("update");
    assertThat(windows("status")).isEmpty();
    windows("edit", ".");
    windows("mv", "run.sh", "link", "bin\\");
    for (String path : List.of("bin/run.sh", "later.sh", deep, "image")) {
      write(path, Files.readString(work.resolve(path)) + "two\n");
    }
    windows("checkin", "-m", "From Windows");

    linux.run("update");
    assertThat(Files.readSymbolicLink(linux.root.resolve("bin/link"))).hasToString("bin/../run.sh");
    assertThat(List.of(linux.mode("bin/run.sh"), linux.mode("later.sh"), linux.mode(deep)))
        .containsExactly("r-x", "r-x", "r--");
    assertThat(linux.read(deep)).isEqualTo("deep\ntwo\n");
    assertThat(linux.read("image")).endsWith("from Linuxtwo\n");
  }

  @Test
  void namesThatWindowsCannotHoldAreLeftOutAndCaseDoesNotMatter() throws IOException {
    Desk linux =
        stack.newProject(
            "names",
            scratch,
            Map.of(
                "README",
                "same\n",
                "readme",
                "same\n",
                "aux.c",
                "1\n",
                "a:b",
                "2\n",
                "..\\outside",
                "3\n",
                "dot.",
                "4\n",
                "Src/Main.c",
                "main\n"));
    work = scratch.resolve("work");
    assertThat(wine.weft(scratch, "checkout", "names", "work").succeed().err())
        .contains(
            "readme is left out",
            "aux.c is left out",
            "a:b is left out",
            "..\\outside is left out",
            "dot. is left out");
    assertThat(Listing.of(work)).containsOnlyKeys("README", "Src/Main.c");
    assertThat(scratch.resolve("outside")).doesNotExist();

    windows("edit", "SRC\\main.C");
    // Some editors save a file under another spelling.
    Files.move(work.resolve("Src/Main.c"), work.resolve("Src/MAIN.C"));
    write("Src/MAIN.C", "changed\n");
    assertThat(windows("status")).contains("Src\\Main.c").doesNotContain("MAIN.C");
    windows("mv", "src", "src");
    windows("checkin", "-m", "Respell the folder");
    linux.run("update");
    assertThat(linux.files()).hasSize(7).containsEntry("src/Main.c", "changed\n");

    linux.run("mv", "readme", "readme.old");
    linux.run("mv", "README", "ReadMe");
    linux.run("checkin", "-m", "End the clash");
    windows("update");
    assertThat(Listing.of(work)).containsOnlyKeys("ReadMe", "readme.old", "src/Main.c");
  }

  @Test
  void aFileThatAnotherProgramHasOpenIsNamedAndUpdatedLater() throws IOException {
    Desk linux = stack.newProject("held-open", scratch, Map.of("board", "one\n", "other", "one\n"));
    checkOut("held-open");
    linux.change("board", "two\n", "Board");
    linux.change("other", "two\n", "Other");
    Process editor = wine.holdOpen(work.resolve("board"));
    try {
      assertThat(refused("update"))
          .contains("board was left as it is: another program has it open");
      assertThat(work.resolve("other")).hasContent("two");
      assertThat(work.resolve("board")).hasContent("one");
    } finally {
      editor.getOutputStream().close();
      editor.onExit().join();
    }
    windows("update");
    assertThat(work.resolve("board")).hasContent("two");
  }

  private void checkOut(String project) {
    wine.weft(scratch, "checkout", project, "wörk space").succeed();
    work = scratch.resolve("wörk space");
  }

  private String windows(Object... arguments) {
    return wine.weft(work, arguments).succeed().out();
  }

  private String refused(Object... arguments) {
    Command.Result result = wine.weft(work, arguments).run();
    assertThat(result.status()).as("%s", result).isEqualTo(1);
    return result.err();
  }

  private void write(String path, String text) throws IOException {
    Files.createDirectories(work.resolve(path).getParent());
    Files.writeString(work.resolve(path), text);
  }

  /** Wine keeps the read-only attribute in the write bits. */
  private boolean isWritable(String path) throws IOException {
    return Files.getPosixFilePermissions(work.resolve(path))
        .contains(PosixFilePermission.OWNER_WRITE);
  }
}
