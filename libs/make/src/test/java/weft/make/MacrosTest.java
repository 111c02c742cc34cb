package weft.make;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MacrosTest extends InTree {
  private String value(String definitions, String text, String... arguments) {
    return tree.makefile(definitions + "\nall:\n\t@printf '%s' '" + text + "'\n").make(arguments);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          A = $(B)~B = late                       | $A ${A} $$A        | late late $A
          A = a.c b.c c.h                         | $(A:.c=.o)         | a.o b.o c.h
          A = a b                                 | $(A:=.o)           | a.o b.o
          A = src/a.c b.c                         | $(A:src/%.c=%/%.o) | a/a.o b.c
          V = 1~A_1 = one~FROM = ne               | $(A_$(V):$(FROM)=) | o
          N = A~$(N)B = made                      | $(AB)              | made
          A = 1~A += $(B)~B = 2                   | $A                 | 1 2
          B = 1~A ::= $(B)$$~A += $(B)~B = 2      | $A                 | 1$ 1
          B = 1~A :::= $(B)~A += $(B)~B = 2       | $A                 | 1 2
          A =~A ?= no~B ?= yes                    | [$A] $B            | [] yes
          B = b~A != echo $(B); echo c            | $A                 | b c
          A:sh = x=7; echo $x                     | $A                 | 7
          A = 1~A :sh += echo 2                   | $A                 | 1 2
          B = b~A :shell = echo $(B)              | $A                 | b
          C = echo a; echo b                      | $(C:sh)            | a b
          A = a \\~     b # no                    | [$A]               | [a b]
          A = a\\#b                               | $A                 | a#b
          A = 1~readonly A~A = 2                  | $A                 | 1
          export = 1~include += 2                 | $(export)$(include) | 12
          """)
  void expand(String definitions, String text, String expected) {
    assertThat(value(definitions.replace('~', '\n'), text)).isEqualTo(expected);
  }

  @Test
  void theCommandLineBeatsMakeflagsTheMakefileTheEnvironmentAndTheBuiltIns() {
    for (String name : List.of("CC", "A", "B", "C")) {
      tree.environment.put(name, "env");
    }
    tree.environment.put("MAKEFLAGS", "B=two\\ words C=flags");
    String file = "A = file\nB = file\nC = file\nC += more";
    assertThat(value(file, "$(LD) $(CC) $A $B $C", "C=line"))
        .isEqualTo("ld env file two words line");
    assertThat(value(file, "$A", "-e")).isEqualTo("env");
  }

  @Test
  void commandsSeeInheritedExportedAndCommandLineMacrosOnly() {
    tree.environment.putAll(
        Map.of("KEPT", "$(raw", "OLD", "old", "GONE", "x", "SHELL", "/bin/false"));
    tree.makefile(
        """
        OLD = new
        PRIVATE = no
        SHOWN = yes
        SHELL = /bin/bash
        export SHOWN
        unexport GONE
        all:
        \t@echo "$$KEPT,$$OLD,$$PRIVATE,$$SHOWN,$$GONE,$$GIVEN,$$SHELL,$$0"
        """);
    assertThat(tree.make("GIVEN=1")).isEqualTo("$(raw,new,,yes,,1,/bin/false,/bin/bash\n");
  }

  @Test
  void internalMacrosHaveDirectoryAndFileParts() {
    tree.inOrder("old.h", "sub/x.o", "sub/x.c", "new.h")
        .makefile(
            """
            sub/x.o: old.h new.h old.h
            .c.o:
            \t@echo '$@|$<|$*|$?|$^|$+|$(@D)|$(@F)|$(*F)|$(?D)|$(<:.c=.i)'
            """);
    assertThat(tree.make())
        .isEqualTo(
            "sub/x.o|sub/x.c|sub/x|sub/x.c new.h|sub/x.c old.h new.h|sub/x.c old.h new.h old.h"
                + "|sub|x.o|x|sub .|sub/x.i\n");
  }

  @Test
  void anExplicitRulesSourceIsTheInferredOneExceptInGnuMode() {
    tree.inOrder("x.h", "x.c").makefile("x.o: x.h x.c\n\t@echo $< $*\n");
    assertThat(tree.make()).isEqualTo("x.c x\n");
    assertThat(tree.make("-x", "SUN_MAKE_COMPAT_MODE=GNU")).isEqualTo("x.h x\n");
  }

  @Test
  void conditionalMacrosReachPrerequisitesAndDelayedNames() {
    tree.makefile(
        """
        F = base
        debug := F += -g
        debug := PART = one
        %.x := F += x
        all: debug plain
        debug: $$(PART).x $$@.y
        debug plain one.x debug.y:
        \t@echo $@ $F
        """);
    assertThat(tree.make())
        .isEqualTo("one.x base -g x\ndebug.y base -g\ndebug base -g\nplain base\n");
    assertThat(tree.make("F=line", "one.x")).isEqualTo("one.x line x\n");
  }

  @Test
  void aLaterGoalRunsASharedTargetAgainOnlyIfItsCommandsDiffer() {
    tree.makefile(
        """
        clean := T = clean
        install := T = install
        clean install: sub
        sub: once
        \t@echo sub $T
        once:
        \t@echo once
        """);
    assertThat(tree.make("clean", "install")).isEqualTo("once\nsub clean\nsub install\n");
  }

  @Test
  void aLaterGoalRunsAGroupAgainOnlyIfItsCommandsDiffer() {
    tree.makefile(
        """
        debug same := T = debug
        release := T = release
        debug release: a b
        same: b a
        a + b:
        \t@echo group $T
        """);
    assertThat(tree.make("-s", "debug", "same", "release"))
        .isEqualTo("group debug\ngroup release\n");
  }

  @ParameterizedTest
  @CsvSource({"'', -", "-k -j1, --k", "--explain, ---explain"})
  void systemVsWayToPassFlagsOnWorks(String flags, String argument) {
    tree.environment.put("MAKEFLAGS", flags);
    assertThat(tree.makefile("all:\n\t@echo made\n").make(argument, "all")).endsWith("made\n");
  }

  @Test
  void makeflagsCarryOptionsAndExactValues() {
    tree.makefile("all:\n\t@printf '%s' \"$$MAKEFLAGS\" > flags; printf '%s' '$A'\n");
    assertThat(tree.make("-ks", "-j1", "A=a  b\\c $$d")).isEqualTo("a  b\\c $d");
    assertThat(tree.read("flags")).startsWith("-ks -j1 A=");
    tree.environment.put("MAKEFLAGS", tree.read("flags"));
    assertThat(tree.make()).isEqualTo("a  b\\c $d");
  }

  @Test
  void gnuMakesOwnFlagsDoNotStopARecursiveBuild() {
    tree.environment.put("MAKEFLAGS", "sL -j --jobserver-auth=3,4 -- A=1");
    assertThat(tree.makefile("all:\n\techo $A\n").run())
        .isEqualTo(
            new Tree.Result(
                0, "1\n", "dmake: warning: MAKEFLAGS: there is no option -L, so it is left out\n"));
  }

  @Test
  void sunsOwnModeHasNoPhonyNoNameAndPassesNoMacros() {
    tree.inOrder("done")
        .makefile(".PHONY: done\nall: done\n\t@echo $(MAKE_NAME),$$A\ndone:\n\t@echo phony\n");
    assertThat(tree.make("A=1")).isEqualTo("phony\nsunpro,1\n");
    tree.environment.put("SUN_MAKE_COMPAT_MODE", "");
    assertThat(tree.make("A=1")).isEqualTo(",\n");
  }
}
