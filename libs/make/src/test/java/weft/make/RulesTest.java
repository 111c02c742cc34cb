package weft.make;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RulesTest extends InTree {
  @Test
  void onlyWhatIsOutdatedIsMadeAndASecondRunDoesNothing() {
    tree.inOrder("a.in", "a", "b", "all", "b.in")
        .makefile("all: a b\n\ttouch $@\na b: $$@.in\n\ttouch $@\n");
    assertThat(tree.make("--explain"))
        .isEqualTo(
            """
            dmake: making b because b.in is newer
            touch b
            dmake: making all because b was made again
            touch all
            """);
    assertThat(tree.make()).isEqualTo("`all' is up to date.\n");
    assertThat(tree.make("-u")).isEqualTo("touch a\ntouch b\ntouch all\n");
  }

  @Test
  void timesAreComparedBelowTheSecond() {
    tree.makefile("a: b\n\t@echo made\n");
    tree.date("a", Instant.parse("2020-01-01T00:00:00.1Z"));
    tree.date("b", Instant.parse("2020-01-01T00:00:00.2Z"));
    assertThat(tree.make()).isEqualTo("made\n");
  }

  @Test
  void aRecipeThatLeavesItsTargetAloneRebuildsNothingFurther() {
    tree.inOrder("config.h", "prog", "config.in")
        .makefile("prog: config.h\n\t@echo link\nconfig.h: config.in\n\t@echo same\n");
    assertThat(tree.make()).isEqualTo("same\n");
  }

  @Test
  void builtInRulesNeedNoMakefile() {
    tree.inOrder("a.c", "g.y", "run.sh");
    assertThat(tree.make("-n", "a.o", "a", "g.o", "run", "CFLAGS=-O").replaceAll(" +", " "))
        .isEqualTo(
            """
            cc -O -c -o a.o a.c
            cc -O -o a a.c\s
            yacc g.y
            cc -O -c -o g.o y.tab.c
            rm -f y.tab.c
            cat run.sh >run
            chmod +x run
            """);
    assertThat(tree.fail("-r", "a.o")).contains("don't know how to make a.o");
  }

  @Test
  void patternsGoBeforeSuffixesAndSuffixesGoInOrder() {
    tree.inOrder("x.b", "x.a", "y.a", "src/y.in", "h")
        .makefile(
            """
            .SUFFIXES:
            .SUFFIXES: .b .a .z
            all: x.z y.z
            .a.z .b.z:
            \t@echo suffix $<
            %.z: h src/%.in
            \t@echo pattern $< $*
            """);
    assertThat(tree.make()).isEqualTo("suffix x.b\npattern src/y.in y\n");
  }

  @Test
  void rulesChainThroughMissingFiles() {
    tree.inOrder("x.a").makefile(".SUFFIXES: .a .b .z\n\f\n.a.b .b.z:\n\t@echo $< $@\n");
    assertThat(tree.make("x.z")).isEqualTo("x.a x.b\nx.b x.z\n");
  }

  @Test
  void rulesBothWaysMakeNoCycle() {
    tree.inOrder("x.b", "x.a").makefile(".SUFFIXES: .a .b\n.a.b .b.a:\n\t@echo $< $@\n");
    assertThat(tree.make("x.b")).isEqualTo("x.a x.b\n");
  }

  @Test
  void aSourceThatAnEarlierJobMadeIsSeen() {
    tree.makefile("all: gen .WAIT x.o\ngen:\n\t@touch x.c\n.c.o:\n\t@echo $<\n");
    assertThat(tree.make("-j2")).isEqualTo("x.c\n");
  }

  @Test
  void aScriptBesideATargetWithPrerequisitesDoesNotReplaceIt() {
    tree.inOrder("install.sh", "all").makefile("install: all\n").make();
    assertThat(tree.has("install")).isFalse();
  }

  @Test
  void eachDoubleColonRuleIsJudgedByItselfAgainstTheOldTime() {
    tree.inOrder("old", "log", "new")
        .makefile(
            """
            log:: new
            \t@echo one; touch $@
            log:: old
            \t@echo two
            log:: new
            \t@echo three
            log::
            \t@echo always
            """);
    assertThat(tree.make("-j4")).isEqualTo("one\nthree\nalways\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"g.c + g.h: g.in", "%.c + %.h: %.in"})
  void aGroupIsMadeOnce(String rule) throws IOException {
    tree.inOrder("g.in").makefile("all: g.h g.c\n" + rule + "\n\t@echo run; touch g.c g.h\n");
    assertThat(tree.make("-j4")).isEqualTo("run\n");
    assertThat(tree.make("-s")).isEmpty();
    Files.delete(tree.path("g.c"));
    assertThat(tree.make("g.h")).isEqualTo("run\n");
  }

  @Test
  void vpathFindsSourcesAndIncludesAndRewritesTheirNames() {
    tree.inOrder("lib/a.c", "src/b.c")
        .write("src/more.mk", "b.o: b.c\n\t@echo cc b.c -o b.o\n")
        .makefile("VPATH = src:lib\nall: a.o b.o\ninclude more.mk\n.c.o:\n\t@echo $< $@\n");
    assertThat(tree.make()).isEqualTo("lib/a.c a.o\ncc src/b.c -o b.o\n");
  }

  /** The search is skipped where no file or rule has the extension of a source. */
  @ParameterizedTest
  @CsvSource({
    "d/x.b, '', d/x.b",
    "d/x.k, '', d/x.k d/x.b",
    "v/d/x.b, VPATH = v, v/d/x.b",
    "other, d/x.b:, d/x.b",
    "d/x.in, '%.b: %.in; @echo $<', d/x.in d/x.b",
    "d/x.b.in, '.SUFFIXES: .b.in\n.b.in.a:; @echo $<', d/x.b.in",
    "d/xin, '.SUFFIXES: in\nin.b:; @echo $<', d/xin d/x.b"
  })
  void aSourceIsFoundHoweverItIsKnown(String file, String line, String sources) {
    tree.inOrder(file).makefile(".SUFFIXES: .a .b .k\n.b.a .k.b:\n\t@echo $<\n" + line + "\n");
    assertThat(tree.make("d/x.a").lines()).containsExactly(sources.split(" ", -1));
  }

  /** In so large a makefile, another thread reads the times ahead. */
  @ParameterizedTest
  @ValueSource(strings = {"@touch in", "@: $(TOUCH:sh)", "$(TOUCH:sh)"})
  void whatACommandTouchesIsSeenAmongManyTargets(String command) {
    StringBuilder rules = new StringBuilder();
    for (int n = 0; n < 3000; n++) {
      rules.append("many: m").append(n).append("\nm").append(n).append(":\n");
    }
    tree.inOrder("in", "out")
        .makefile(
            "TOUCH = touch in\nall: many first out\nout: in\n\t@echo made\n"
                + ("first:\n\t" + command + "\n" + rules));
    assertThat(tree.make("-m", "serial")).isEqualTo("made\n");
  }

  @Test
  void wildcardsAndLeadingDotsNameFiles() {
    tree.inOrder("d/b.h", "d/a.h", "d/.c.h", "d/a.c")
        .makefile("all: ./made */*.h\n\t@echo $^\nmade:\n");
    assertThat(tree.make("./all")).isEqualTo("made d/a.h d/b.h\n");
  }

  @Test
  void anIncludedFileIsMadeFirstIfItsRuleCameBefore() {
    tree.makefile(
        "all:\n\t@echo $A\ngen.mk:\n\t@echo A=made > $@\ninclude gen.mk\n-include none\n");
    assertThat(tree.make()).isEqualTo("made\n");
  }

  @Test
  void initDoneFailedAndDefaultRunInTheirPlaces() {
    String rules = "all: odd\n\t@$C\n.INIT .DONE:\n\t@echo $@\n.DEFAULT:\n\t@echo default $< $@\n";
    assertThat(tree.makefile(rules).make("C=true")).isEqualTo(".INIT\ndefault odd odd\n.DONE\n");
    assertThat(tree.run("C=false").out()).endsWith(".DONE\n");
    Tree.Result result = tree.makefile(rules + ".FAILED:\n\t@echo $@\n").run("C=false");
    assertThat(result.out()).isEqualTo(".INIT\ndefault odd odd\n.FAILED\n");
    assertThat(result.status()).isEqualTo(2);
  }

  @Test
  void failuresStopGoOnOrAreIgnored() {
    tree.makefile("all: a b\n\t@echo all\na:\n\t@false; echo on\nb:\n\t@echo b\n");
    assertThat(tree.run())
        .isEqualTo(
            new Tree.Result(
                2, "", "dmake: Makefile:4: the command for a ended with exit status 1\n"));
    assertThat(tree.run("-k").out()).isEqualTo("b\n");
    assertThat(tree.run("-k", "-S").out()).isEmpty();
    assertThat(tree.make("-i")).isEqualTo("on\nb\nall\n");
  }

  @Test
  void printQuestionAndTouchRunOnlyWhatMustRun() {
    tree.makefile("a: b\n\t@echo a > a\n\t+@echo plus\n\t@$(MAKE) again\nb:\n\techo b > b\n");
    assertThat(tree.make("-n"))
        .isEqualTo("echo b > b\necho a > a\necho plus\nplus\n/bin/echo again\nagain\n");
    assertThat(tree.run("-q")).isEqualTo(new Tree.Result(1, "", ""));
    assertThat(tree.has("a") || tree.has("b")).isFalse();
    assertThat(tree.make("-t")).isEqualTo("touch b\nplus\nagain\ntouch a\n");
    assertThat(tree.read("a")).isEmpty();
    assertThat(tree.make("-q")).isEmpty();
  }

  @Test
  void theListingNamesWhereEachRuleAndMacroCameFrom() {
    assertThat(tree.makefile("A = 1\nall: b\n\t@true\nb:\n").make("-p", "-r"))
        .contains("# Makefile:1\nA = 1\n", "# Makefile:2\nall: b\n\t@true\n");
  }

  @Test
  void directoriesAddUp() throws IOException {
    tree.write("a/b/x.mk", "all:\n\t@echo $(CURDIR); /bin/pwd\n");
    assertThat(tree.make("-C", "a", "-Cb", "-f", "x.mk"))
        .isEqualTo((tree.path("a/b").toRealPath() + "\n").repeat(2));
  }

  @Test
  void namesAndCommandsAreBytes() {
    tree.inOrder("caf\351.in").makefile("caf\351\240x: caf\351.in\n\tcp $? $@\n");
    assertThat(tree.make()).isEqualTo("cp caf\351.in caf\351\240x\n");
    assertThat(tree.has("caf\351\240x")).isTrue();
  }

  @Test
  void aCommandMayBeLongerThanAnArgument() {
    tree.makefile("all:\n\t@echo " + "word ".repeat(50_000) + "| wc -w\n");
    assertThat(tree.make()).isEqualTo("50000\n");
  }

  @Test
  void aChainOfAHundredThousandNeedsNoStack() {
    String chain =
        IntStream.range(0, 100_000)
            .mapToObj(n -> "t" + n + ": t" + (n + 1) + "\n")
            .collect(Collectors.joining());
    assertThat(tree.makefile(chain + "t100000:\n\t@echo end\n").make("-j2")).isEqualTo("end\n");
    assertThat(tree.makefile(chain + "t100000: t0\n").fail())
        .contains("a cycle: t0 -> t1 ->", "(99951 more) -> t100000 -> t0\n");
  }
}
