package weft.make;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.testing.Needs;

class KeepStateTest extends InTree {
  private static final String HALF = "out:\n\t@echo half > $@; eval \"$$END\"; echo $(WORD) > $@\n";

  @ParameterizedTest
  @ValueSource(strings = {"exit 1", "kill -9 $$"})
  void aHalfWrittenTargetIsMadeAgain(String end) {
    tree.makefile(".KEEP_STATE:\n.PRECIOUS: out\nWORD = whole\n" + HALF).make();
    tree.environment.put("END", end);
    tree.fail("-u");
    assertThat(tree.read("out")).isEqualTo("half\n");
    tree.environment.remove("END");
    assertThat(tree.make("--explain")).contains("no record that its commands ran to their end");
    assertThat(tree.read("out")).isEqualTo("whole\n");
    assertThat(tree.make()).contains("up to date");
  }

  @Test
  void withoutStateOnlyAKilledRecipeLosesItsTarget() {
    tree.makefile(HALF).environment.put("END", "kill -9 $$");
    assertThat(tree.fail()).contains("signal 9", "removed out");
    assertThat(tree.has("out")).isFalse();
    tree.environment.put("END", "exit 1");
    tree.fail();
    assertThat(tree.has("out")).isTrue();
  }

  @Test
  void aChangedCommandRebuildsUnlessItIsExempt() {
    tree.inOrder("in")
        .makefile(".KEEP_STATE:\nout: in\n\t@echo $A > $@\n\t@?: $B\n\t@: $? $C\n\t@!: $? $D\n")
        .make();
    assertThat(tree.make("B=1", "C=1")).contains("up to date");
    assertThat(tree.run("-q", "D=1").status()).isEqualTo(1);
    assertThat(tree.make("--explain", "A=%09")).contains("its commands have changed");
    assertThat(tree.make("A=%09")).contains("up to date");
  }

  @Test
  void eachDoubleColonRuleHasItsOwnRecord() {
    tree.inOrder("in")
        .makefile(
            ".KEEP_STATE:\nout:: in\n\t@echo one\nout:: in\n\t@touch $@; test ! -e bad; echo $A\n");
    assertThat(tree.make("A=1")).isEqualTo("one\n1\n");
    tree.write("bad", "").fail("A=2");
    tree.fail("A=2");
    assertThat(tree.run("-i", "A=2").out()).isEqualTo("2\n");
  }

  @Test
  void aHeaderIsFoundWhenTheCompilerRunsInTheTargetsDirectory() {
    Needs.program("cc", "gcc");
    tree.write("sub/a.c", "#include \"a.h\"\n").inOrder("sub/a.c", "sub/a.h");
    tree.makefile(".KEEP_STATE:\nsub/a.o: sub/a.c\n\tcd sub; cc -c a.c\n").make();
    tree.date("sub/a.h", Instant.now().plusSeconds(100));
    assertThat(tree.make("--explain")).contains("because sub/a.h is newer");
  }

  @Test
  void headersThatTheCompilerReadAreHiddenDependencies() throws IOException {
    Needs.program("cc", "gcc");
    tree.write("a.c", "#include \"my dir/a.h\"\n").write("my dir/a.h", "int a;\n");
    tree.inOrder("a.c", "my dir/a.h").makefile(".KEEP_STATE:\nall: a.o\n").make();
    assertThat(tree.make()).contains("up to date");
    tree.date("my dir/a.h", Instant.now().plusSeconds(100));
    assertThat(tree.make("--explain")).contains("making a.o because my dir/a.h is newer");
    Files.delete(tree.path("my dir/a.h"));
    assertThat(tree.write("a.c", "int a;\n").inOrder("a.c").make("--explain")).contains("is gone");
    assertThat(tree.make()).contains("up to date");
  }

  @Test
  void theFirstFormatIsReadAndATornOrForeignFileOnlyCostsARebuild() {
    String state = "# weft make state 1\nout\tctouch out\thin\t.\n";
    tree.inOrder("in", "out").makefile(".KEEP_STATE:\nout:\n\ttouch $@\n");
    assertThat(tree.write(".make.state", state).make()).contains("up to date");
    for (String damaged : List.of(state.substring(0, state.length() - 3), "out: in\n", "")) {
      assertThat(tree.write(".make.state", damaged).make()).isEqualTo("touch out\n");
      assertThat(tree.make()).contains("up to date");
    }
    assertThat(tree.write(".make.state", "# weft make state 2\n").fail()).contains("a later dmake");
  }
}
