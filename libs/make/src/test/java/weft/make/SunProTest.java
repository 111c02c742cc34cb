package weft.make;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.testing.Command;
import weft.testing.Needs;

/** What SunPro make's manual adds to POSIX. */
class SunProTest extends InTree {
  @Test
  void aPatternTakesTheBackslashOffAnEscapedHash() {
    tree.makefile(
        "RAW= x\\#\nHASH= $(RAW:x\\%=%)\nTWO= a\\#b\\#\nall:\n\t@echo '$(HASH) $(RAW) $(TWO:a\\%=<%>)'\n");
    assertThat(tree.make()).isEqualTo("# x# <#b#>\n");
  }

  @Test
  void anEscapedSpaceIsPartOfANameWhereverNamesAreListed() {
    tree.inOrder("my dir/a b.c", "my dir/x.h")
        .write("my dir/more.mk", "WORD = included\n")
        .makefile(
"""
include my\\ dir/more.mk
my\\ dir/a\\ b.o := WHO = conditional
all: my\\ dir/a\\ b.o
my\\ dir/a\\ b.o: my\\ dir/a\\ b.c my\\ dir/*.h
\t@echo "$(WORD) $(WHO) [$(@D)] [$(@F)] [$<] [$^]"
""");
    assertThat(tree.make())
        .isEqualTo(
            "included conditional [my dir] [a b.o] [my dir/a b.c] [my dir/a b.c my dir/x.h]\n");
  }

  @Test
  void appendingCanExpandAtOnce() {
    tree.makefile(
        "B = early\nA = $(B)\nA +:= $(B) $$x\nB = late\nc++:= C = 1\nc++:\n\t@echo '$(A) $(C)'\n");
    assertThat(tree.make()).isEqualTo("late early $x 1\n");
  }

  @Test
  void theSystemsMacrosAreThoseOfUnameUnlessLeftOut() {
    tree.makefile(
        "all:\n\t@echo '$(MAKE_OS) $(MAKE_HOST) $(MAKE_OSREL) $(MAKE_OSVERSION) $(MAKE_MACH)'\n");
    assertThat(tree.make())
        .isEqualTo(Command.of("uname", "-snrvm").succeed().out().replaceFirst("Linux", "linux"));
    assertThat(tree.make("-a")).isBlank();
  }

  @Test
  void theTextThatIsReadCanBeShown() {
    tree.write("more", "B = 2\n").makefile(".KEEP_STATE:\ninclude more\nout:\n\t@touch $@\n");
    assertThat(tree.make("-D")).isEqualTo(".KEEP_STATE:\ninclude more\nB = 2\nout:\n\t@touch $@\n");
    assertThat(tree.make("-DD")).contains("AR = ar\n", "B = 2\n", "out\tctouch out");
  }

  @Test
  void dependenciesAreReportedAndNothingIsMade() {
    tree.inOrder("a.c", "a b")
        .makefile("all:: a.o .WAIT x\n\ttouch all\nall:: a\\ b\nx: all\nunused: y\n");
    assertThat(tree.make("-P")).isEqualTo("all:: a.o x\nall:: a\\ b\na.o: a.c\nx: all\n");
    assertThat(tree.has("all")).isFalse();
  }

  @Test
  void systemVModeKnowsNeitherPhonyNorPosix() {
    String rules = ".POSIX:\n.PHONY: there\nall: there\n\t@echo $(CC)\nthere:\n\t@echo made\n";
    tree.inOrder("there").makefile(rules);
    assertThat(tree.make()).isEqualTo("made\nc99\n");
    assertThat(tree.make("-V")).isEqualTo("cc\n");
    assertThat(tree.make("-x", "SUN_MAKE_COMPAT_MODE=svr4")).isEqualTo("cc\n");
    assertThat(tree.makefile(".SVR4:\n" + rules).make()).isEqualTo("cc\n");
    tree.makefile(rules).environment.put("USE_SVR4_MAKE", "");
    assertThat(tree.make()).isEqualTo("cc\n");
  }

  @Test
  void aMissingIncludeIsGivenToItsSpecialTarget() {
    tree.makefile(
        ".INCLUDE_FAILED:\n\t@echo 'A += $^' > $^\ninclude one two\n-include three\nall:\n\t@echo $(A)\n");
    assertThat(tree.make()).isEqualTo("one two\n");
    assertThat(tree.makefile(".INCLUDE_FAILED:\n\t@true\ninclude none\n").fail())
        .contains("there is no none to include");
  }

  @Test
  void anotherVersionOfTheLanguageGetsAWarning() {
    tree.makefile(".MAKE_VERSION: VERSION-1.0\nall:\n").make();
    assertThat(tree.makefile(".MAKE_VERSION: VERSION-2.0\nall:\n").run().err())
        .contains("Makefile:1: warning", "VERSION-2.0");
  }

  @Test
  void aMemberCanBeNamedByItsSymbol() {
    Needs.program("cc", "gcc");
    tree.write("a.c", "int first(void) { return 1; }\n")
        .write("b.c", "int second(void) { return 2; }\n")
        .inOrder("a.c", "b.c")
        .makefile(
"""
ARFLAGS = crU
            both: l.a(a.o b.o)
one: l.a((second))
l.a((first)): stamp
\t@echo $@ $%
own: l.a((first))
""")
        .make("-s", "both");
    assertThat(tree.make("one")).contains("up to date");
    for (String name : List.of("a.c", "b.c", "stamp")) {
      tree.date(name, Instant.now().plusSeconds(60));
    }
    assertThat(tree.make("-n", "one")).contains("b.c").doesNotContain("a.c");
    assertThat(tree.make("own")).isEqualTo("l.a a.o\n");
  }

  @Test
  void yaccLexAndFortranSourcesMakeProgramsByThemselves() {
    tree.inOrder("parse.y", "scan.l", "sum.ftn").makefile("all: parse scan sum.o\n");
    assertThat(tree.make("-n"))
        .contains("-o parse y.tab.c", "-o scan scan.lex.c", "-c -o sum.o sum.ftn");
  }

  @Test
  void aSourceThatIsSavedDuringItsJobIsBuiltAgain() {
    tree.write("in", "old\n")
        .inOrder("in")
        .makefile(
            ".KEEP_STATE:\nout: in\n\t@text=`cat in`; eval \"$$MEANWHILE\"; echo $$text > $@\n");
    for (String text : List.of("new", "newer")) {
      tree.environment.put("MEANWHILE", "sleep .02; echo " + text + " > in");
      tree.make();
    }
    tree.environment.remove("MEANWHILE");
    assertThat(tree.make("--explain")).contains("in changed while its commands ran");
    assertThat(tree.read("out")).isEqualTo("newer\n");
    assertThat(tree.make()).contains("up to date");
  }

  @Test
  void aHeaderThatChangesInEachRunCostsOneMoreBuild() {
    Needs.program("cc", "gcc");
    tree.write("a.c", "#include \"a.h\"\n")
        .inOrder("a.c")
        .makefile(".KEEP_STATE:\na.o: a.c\n\t@sleep .02; echo 'int a;' > a.h; cc -c a.c\n")
        .make();
    assertThat(tree.make("--explain")).contains("a.h changed while its commands ran");
    assertThat(tree.make()).contains("up to date");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-MD", "-MMD -MP -o a.o", "-MD -MF 'my deps'", "-Wp,-MD,deps"})
  void hiddenDependenciesSurviveTheRecipesOwnReport(String flags) {
    Needs.program("cc", "gcc");
    tree.write("a.c", "#include \"a.h\"\n")
        .write("a.h", "int a;\n")
        .inOrder("a.c", "a.h")
        .makefile(".KEEP_STATE:\na.o: a.c\n\t@cc " + flags + " -c a.c\n")
        .make();
    assertThat(tree.make()).contains("up to date");
    tree.date("a.h", Instant.now().plusSeconds(60));
    assertThat(tree.make("--explain")).contains("a.h is newer");
  }
}
