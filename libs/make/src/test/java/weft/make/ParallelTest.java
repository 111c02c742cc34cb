package weft.make;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.testing.Command;
import weft.testing.Needs;

/** Jobs wait for each other's files, so that no result depends on how fast they run. */
class ParallelTest extends InTree {
  /** Fails if its file has not come after a minute. */
  private static final String AWAIT =
      "AWAIT = await() { for i in `seq 6000`; do [ -e $$1 ] && return; sleep .01; done; false; };"
          + " await\n";

  private static final String LOGGED = "\t@echo +$@ >> log; sleep .02; echo -$@ >> log\n";

  private List<String> log() {
    return tree.read("log").lines().toList();
  }

  private int mostAtOnce() {
    int running = 0;
    int most = 0;
    for (String line : log()) {
      running += line.startsWith("+") ? 1 : -1;
      most = Math.max(most, running);
    }
    return most;
  }

  private static String names(int count) {
    return IntStream.range(0, count).mapToObj(n -> "t" + n).collect(Collectors.joining(" "));
  }

  @Test
  void asManyJobsOverlapAsWereAskedForAndNoMore() {
    tree.makefile(
        AWAIT
            + "all: "
            + names(20)
            + "\n"
            + names(20)
            + ":\n\t@echo +$@ >> log; touch $@; $(AWAIT) t0; await t1; await t2; sleep .02;"
            + " echo -$@ >> log\n");
    tree.make("-j3");
    assertThat(log()).hasSize(40);
    assertThat(mostAtOnce()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-R", "-mserial", "DMAKE_MODE=serial", "EXTRA=.NOTPARALLEL", "-j1"})
  void serialModesRunOneJobAtATime(String argument) {
    tree.makefile("all: a b c\na b c:\n" + LOGGED + "$(EXTRA) other:\n").make("-j3", argument);
    assertThat(log()).containsExactly("+a", "-a", "+b", "-b", "+c", "-c");
  }

  @Test
  void waitHoldsBackWhatFollowsAndItsPrerequisites() {
    tree.makefile("all: a b .WAIT c\nc: d\na b c d:\n" + LOGGED).make("-j8");
    assertThat(log().subList(4, 8)).containsExactly("+d", "-d", "+c", "-c");
  }

  @ParameterizedTest
  @ValueSource(strings = {".NO_PARALLEL: x y", ".LOCAL: x y", ".NO_PARALLEL:\n.PARALLEL: a b c d"})
  void noParallelTargetsRunAlone(String marks) {
    tree.makefile(marks + "\nall: a b x c y d\na b c d x y:\n" + LOGGED).make("-j8");
    assertThat(log().subList(4, 10)).containsExactly("+x", "-x", "+c", "-c", "+y", "-y");
  }

  @Test
  void outputNeverInterleavesThoughTheJobsTakeTurns() {
    tree.environment.put("DMAKE_OUTPUT_MODE", "TXT1");
    tree.makefile(
        AWAIT
            + """
            all: a b
            a:
            \t@echo a1; touch a1; $(AWAIT) b1; echo a2; touch a2; await b2; printf a3
            b:
            \t@$(AWAIT) a1; echo b1; touch b1; await a2; seq 400000 >/dev/stdout; touch b2
            """);
    String numbers =
        IntStream.rangeClosed(1, 400_000).mapToObj(n -> n + "\n").collect(Collectors.joining());
    assertThat(tree.make("-j2").replaceAll("(?m)^\\S+ -->", "-->").replace(numbers, "numbers\n"))
        .isIn("--> a\na1\na2\na3\n--> b\nb1\nnumbers\n", "--> b\nb1\nnumbers\n--> a\na1\na2\na3");
  }

  @Test
  void aFailureLetsRunningJobsEndAndStartsNoMore() {
    tree.makefile(
        AWAIT
            + """
            all: slow bad .WAIT later
            slow:
            \t@$(AWAIT) failing; sleep .05; touch $@
            bad:
            \t@touch failing; false
            later:
            \t@touch $@
            """);
    tree.fail("-j2");
    assertThat(tree.has("slow")).isTrue();
    assertThat(tree.has("later")).isFalse();
  }

  @Test
  void aProcessLeftInTheBackgroundDoesNotHoldItsJob() {
    tree.makefile(
        AWAIT + "all: server\n\t@touch stop\nserver:\n\t@($(AWAIT) stop || touch late) &\n");
    tree.make("-j2");
    assertThat(tree.has("late")).isFalse();
  }

  @Test
  void shuffleExposesAMissingPrerequisiteAndRepeats() {
    tree.makefile("all: gen use\n\t@echo $^\ngen:\n\t@touch h\nuse:\n\t@rm h\n");
    assertThat(tree.make()).isEqualTo("gen use\n");
    List<Integer> statuses = new ArrayList<>();
    for (int seed = 0; seed < 8; seed++) {
      Tree.Result result = tree.run("--shuffle=" + seed);
      assertThat(tree.run("--shuffle=" + seed)).isEqualTo(result);
      assertThat(result.out() + result.err()).containsAnyOf("gen use\n", "--shuffle=" + seed);
      statuses.add(result.status());
    }
    assertThat(statuses).contains(0, 2);
  }

  @Test
  void oneYaccRunsAtATime() {
    tree.inOrder("a.y", "b.y")
        .makefile("YACC = f() { mkdir busy; echo $$1 > y.tab.c; sleep .1; rmdir busy; }; f\n");
    tree.write("all.mk", "all: a.c b.c\n").make("-j2", "-fMakefile", "-fall.mk");
    assertThat(tree.read("a.c") + tree.read("b.c")).isEqualTo("a.y\nb.y\n");
  }

  @Test
  void theMembersOfLargeArchivesTakeTheirTurnsInOrder() {
    List<String> members = IntStream.range(0, 5000).mapToObj(n -> "m" + n + ".o").toList();
    String listed = String.join(" ", members);
    tree.makefile("M = a.a(" + listed + ") b.a(" + listed + ")\nall: $M\n$M:\n\tadd $@ $%\n");
    List<String> lines = tree.make("-n", "-j4").lines().toList();
    for (String start : List.of("add a.a ", "add b.a ")) {
      assertThat(lines.stream().filter(line -> line.startsWith(start)).toList())
          .isEqualTo(members.stream().map(start::concat).toList());
    }
  }

  @Test
  void anArchiveHasOneWriterAndEveryMember() {
    Needs.program("cc", "gcc");
    List<String> members = new ArrayList<>();
    for (int n = 1; n <= 8; n++) {
      String stem = n < 8 ? "f" + n : "a_name_too_long_for_the_header";
      tree.write(stem + ".c", "int f" + n + ";\n").inOrder(stem + ".c");
      members.add(stem + ".o");
    }
    tree.makefile(
        "AR = mkdir writing; ar\nRM = rmdir writing; rm\n"
            + ("lib.a: lib.a(" + String.join(" ", members) + ")\n\t@echo new: $?\n"));
    assertThat(tree.run("-j8").status()).isZero();
    assertThat(Command.of("ar", "t", tree.path("lib.a")).succeed().out().lines())
        .containsExactlyInAnyOrderElementsOf(members);
    assertThat(tree.make("-j8")).isEqualTo("`lib.a' is up to date.\n");
    tree.date("f3.c", Instant.now().plusSeconds(100));
    assertThat(tree.make("-j8")).contains("-o f3.o f3.c").endsWith("new: f3.o\n");
  }
}
