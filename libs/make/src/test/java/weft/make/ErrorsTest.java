package weft.make;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorsTest extends InTree {
  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      textBlock =
          """
          A = 1~ifeq ($A,1)                  ^ Makefile:2: ifeq is GNU make's syntax
          define X                           ^ Makefile:1: define is GNU make's syntax
          vpath %.c src                      ^ Makefile:1: vpath is GNU make's syntax
          CFLAGS := -DX=1                    ^ Makefile:1: NAME := value is GNU make's syntax
          export A = 1                       ^ Makefile:1: export NAME = value is GNU make's syntax
          S = $(wildcard *.c)~~all: $S       ^ Makefile:1: $(wildcard ...) is GNU make's syntax
          all:~>echo $(shell date)           ^ Makefile:2: $(shell ...) is GNU make's syntax
          a: b | c                           ^ Makefile:1: an order-only prerequisite
          a: X = 1                           ^ Makefile:1: target: NAME = value is GNU
          a.o: %.o: %.c                      ^ Makefile:1: a static pattern rule is GNU
          a b &: c                           ^ Makefile:1: a group with &: is GNU
          .ONESHELL:                         ^ Makefile:1: .ONESHELL is GNU
          .include <bsd.prog.mk>             ^ Makefile:1: .include is BSD make's syntax
          all: ${.CURDIR}/x                  ^ Makefile:1: $(.CURDIR) is BSD make's syntax
          all: $(A:M*.c)                     ^ Makefile:1: $(A:M*.c) has a modifier that dmake lacks
          all:~    cc -DX=1 a.c              ^ Makefile:2: this command starts with spaces
          all:~    echo hello                ^ Makefile:2: this command starts with spaces
          A = 1~>echo hello                  ^ Makefile:2: this command belongs to no rule
          A = \\~ b~what                     ^ Makefile:3: this line is neither a rule nor a macro
          all: $(A                           ^ Makefile:1: $( is never closed
          A = $B~B = $A~all: $A              ^ Makefile:2: macro A refers to itself: A -> B -> A
          a: b~a:: c                         ^ Makefile:2: a has both : and :: rules
          include none                       ^ Makefile:1: there is no none to include
          include Makefile                   ^ Makefile includes itself: Makefile -> Makefile
          A:sh = exit 3                      ^ Makefile:1: the command `exit 3' ended with exit status 3
          all:~all: x                        ^ Makefile:2: don't know how to make x, which all needs
          a: b~b: c~c: b                     ^ Makefile:3: a cycle: b -> c -> b
          a: a                               ^ Makefile:1: a cycle: a -> a
          a: b c~b: d .WAIT c~c: b~d:;@true  ^ a cycle: c -> b -> c
          all: l.a((main))                   ^ don't know how to make l.a((main))
          SHELL = /none~all:;a               ^ cannot start the shell /none
          A = 1                              ^ the makefile has no target
          """)
  void aFaultIsNamedWithItsPlace(String makefile, String message) {
    tree.makefile(makefile.replace('~', '\n').replace("\n>", "\n\t") + "\n");
    assertThat(tree.fail("-j2")).contains(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '^',
      textBlock =
          """
          -c rc                   ^ -c is not supported
          -g group                ^ -g is not supported
          -o dir                  ^ -o is not supported
          -O 3                    ^ -O is not supported
          -m grid                 ^ the mode grid is not supported
          -m fast                 ^ -m cannot be 'fast'
          -j 0                    ^ -j cannot be '0'
          -j                      ^ -j needs a value
          -x A=1                  ^ -x cannot set A=1
          -Z                      ^ there is no option -Z
          --shuffle=x             ^ --shuffle needs a whole number
          -f none                 ^ there is no makefile none
          -f .                    ^ cannot read .
          -C none                 ^ -C none: there is no such directory
          DMAKE_ADJUST_MAX_JOBS=3 ^ DMAKE_ADJUST_MAX_JOBS cannot be '3'
          """)
  void aBadOptionIsRefusedBeforeAnythingRuns(String arguments, String message) {
    assertThat(tree.makefile("all:\n\ttouch all\n").fail(arguments.split(" ", -1)))
        .contains(message);
    assertThat(tree.has("all")).isFalse();
  }

  @Test
  void variablesOfDistributedBuildsGetAWarning() {
    tree.environment.put("DMAKE_RCFILE", "rc");
    assertThat(tree.makefile("all:\n").run().err()).contains("DMAKE_RCFILE is not supported");
  }

  @Test
  void aMakefileMayBeSavedAsOnWindowsButNotAsUtf16() {
    String text = "A = a \\\n  b\n\nall:\n\t@echo $A \\\n\tc\n";
    assertThat(tree.makefile("\357\273\277" + text.replace("\n", "\r\n")).make())
        .isEqualTo("a b c\n");
    tree.makefile(new String(text.getBytes(StandardCharsets.UTF_16), StandardCharsets.ISO_8859_1));
    assertThat(tree.fail()).contains("Makefile holds NUL bytes", "save it as UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "word"})
  void macrosThatDoubleEachOtherAreRefused(String seed) {
    String doubling =
        IntStream.range(0, 60)
            .mapToObj(n -> "M%d = $(M%d)$(M%d)\n".formatted(n + 1, n, n))
            .collect(Collectors.joining());
    assertThat(tree.makefile("M0 = " + seed + "\n" + doubling + "all: $(M60)\n").fail())
        .contains("this expands to more than");
  }
}
