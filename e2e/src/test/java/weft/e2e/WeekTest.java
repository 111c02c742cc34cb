package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.LocalTree;

class WeekTest {
  private static final String MAIN = "/* %I% */\none\ntwo\nthree\nfour\nfive\nsix\nseven\n";

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void fiveUsersEndAWeekWithTheExpectedBytesAndTheirHistorySurvivesExportAndImport()
      throws IOException {
    Desk admin =
        stack.newProject(
            "week",
            scratch,
            Map.of(
                "src/main.c",
                MAIN,
                "src/util.c",
                "util\n",
                "notes",
                "notes\n",
                "old",
                "old\n",
                "logo.png",
                "\0logo"));
    List<Desk> team = new ArrayList<>();
    for (int n = 1; n <= 5; n++) {
      team.add(stack.newUser("week" + n, "week", scratch));
    }
    Desk first = team.get(0);
    Desk second = team.get(1);
    Desk releaser = team.get(2);
    Desk away = team.get(3);
    Desk taker = team.get(4);

    first.change("src/main.c", MAIN.replace("one", "ONE"), "Monday's edit");
    second.run("mv", "src/util.c", "lib/strings.c");
    second.write("src/util.c", "a new util\n");
    second.run("add", "src/util.c");
    second.run("rm", "old");
    second.run("checkin", "-m", "Rename, and reuse the name");

    releaser.run("branch", "release-1");
    releaser.run("update", "--at", "release-1");
    releaser.change("src/main.c", MAIN.replace("one", "ONE").replace("four", "fixed"), "Fix");
    releaser.change("lib/strings.c", "util, fixed\n", "Fix strings");
    releaser.create("CHANGES", "1.0.1\n");
    releaser.run("tag", "v1.0.1");

    first.run("update");
    first.run("mv", "lib/strings.c", "lib/text.c");
    first.run("checkin", "-m", "Rename again");
    first.change("src/main.c", MAIN.replace("one", "ONE").replace("four", "feature"), "Feature");
    assertThat(second.refused("merge", "release-1"))
        .contains("src/main.c has a conflict: both sides changed lines 5-9");
    assertThat(second.refused("checkin", "-m", "Too early")).contains("unresolved conflict");
    String merged = MAIN.replace("one", "ONE").replace("four", "feature, fixed");
    second.write("src/main.c", merged);
    second.run("checkin", "-m", "Merge the fixes");
    assertThat(second.run("merge", "release-1")).contains("nothing new");

    away.run("edit", "notes");
    away.write("notes", "unfinished\nnotes\n");
    taker.run("edit", "--take", "--reason", "on holiday", "notes");
    taker.write("notes", "notes\nurgent\n");
    taker.run("checkin", "-m", "Urgent note");
    assertThat(away.call("update").err()).contains("week5 took your lock on notes: on holiday");
    away.run("checkin", "-m", "Finish the note");
    taker.run("tag", "friday");

    Map<String, String> trunk =
        Map.of(
            "src/main.c",
            merged,
            "src/util.c",
            "a new util\n",
            "lib/text.c",
            "util, fixed\n",
            "notes",
            "unfinished\nnotes\nurgent\n",
            "logo.png",
            "\0logo",
            "CHANGES",
            "1.0.1\n");
    Map<String, String> release =
        Map.of(
            "src/main.c",
            MAIN.replace("one", "ONE").replace("four", "fixed"),
            "src/util.c",
            "a new util\n",
            "lib/strings.c",
            "util, fixed\n",
            "notes",
            "notes\n",
            "logo.png",
            "\0logo",
            "CHANGES",
            "1.0.1\n");
    for (Desk desk : team) {
      desk.run("update");
      assertThat(desk.files()).isEqualTo(desk.equals(releaser) ? release : trunk);
      assertThat(desk.run("status") + desk.run("locks")).isEmpty();
    }
    assertThat(first.run("log", "lib/text.c"))
        .containsSubsequence(
            "Merge the fixes",
            "lib/text.c 1.1 (from lib/strings.c)",
            "lib/strings.c 1.1 (from src/util.c)");
    assertThat(first.run("blame", "notes"))
        .matches(
            "1.3  week4  \\S+  unfinished\n1.1  admin  \\S+  notes\n1.2  week5  \\S+  urgent\n");

    Path exported = scratch.resolve("exported");
    admin.run("export", "week", "--sccs", exported);
    assertThat(readByCssc(exported))
        .containsAll(trunk.values().stream().filter(text -> !text.contains("\0")).toList())
        .containsAll(release.values())
        .contains("old\n", MAIN);
    admin.run("import", exported, "week-again");
    assertThat(admin.run("log", "--all", "--json", "--project", "week-again"))
        .isEqualTo(admin.run("log", "--all", "--json"));
    assertThat(new Desk(stack, "week-again", scratch, "", "--tag", "friday").files())
        .isEqualTo(trunk);
    assertThat(new Desk(stack, "week-again", scratch, "", "--tag", "v1.0.1").files())
        .isEqualTo(release);
    admin.run("export", "week-again", "--sccs", scratch.resolve("again"));
    assertThat(sFiles(scratch.resolve("again")).stream().map(scratch.resolve("again")::relativize))
        .allSatisfy(
            file ->
                assertThat(scratch.resolve("again").resolve(file))
                    .hasSameBinaryContentAs(exported.resolve(file)))
        .hasSameSizeAs(sFiles(exported));
  }

  /** Every revision of every s-file. */
  private Set<String> readByCssc(Path tree) throws IOException {
    Set<String> contents = new HashSet<>();
    for (Path sFile : sFiles(tree)) {
      Command.of(Needs.cssc("val"), sFile).succeed();
      for (String sid :
          Command.of(Needs.cssc("prs"), "-e", "-d:I:", sFile).succeed().out().lines().toList()) {
        contents.add(
            Command.of(Needs.cssc("get"), "-k", "-p", "-s", "-r" + sid, sFile)
                .in(scratch)
                .succeed()
                .out());
      }
    }
    return contents;
  }

  private static List<Path> sFiles(Path tree) throws IOException {
    return LocalTree.scan(tree).files().stream()
        .filter(file -> file.getFileName().toString().startsWith("s."))
        .toList();
  }
}
