package weft.tools.dmake;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.testing.Command;
import weft.testing.Needs;

/** What needs dmake's own process: histories, recursion and signals. CSSC makes the histories. */
class DmakeTest {
  private static final String AWAIT =
      "await() { for i in `seq 6000`; do [ -e $1 ] && return; sleep .01; done; false; }\n";

  @TempDir Path scratch;
  private Path work;
  private final Map<String, String> environment = new HashMap<>();

  @BeforeEach
  void install() throws IOException {
    work = Files.createDirectory(scratch.resolve("work"));
    Path bin = Files.createDirectory(scratch.resolve("bin"));
    Files.writeString(
        bin.resolve("dmake"),
        "#!/bin/sh\nexec %s/bin/java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC %s -cp %s %s \"$0\" \"$@\"\n"
            .formatted(
                System.getProperty("java.home"),
                "--enable-native-access=ALL-UNNAMED",
                System.getProperty("java.class.path"),
                Dmake.class.getName()));
    Files.setPosixFilePermissions(
        bin.resolve("dmake"), PosixFilePermissions.fromString("rwx------"));
    Files.writeString(scratch.resolve("await"), AWAIT);
    environment.put("PATH", bin + ":/usr/bin:/bin");
    environment.put("DMAKE_ADJUST_MAX_JOBS", "NO");
    environment.put("DMAKE_OUTPUT_MODE", "TXT2");
  }

  private Command.Result shell(String script) {
    return Command.of("bash", "-c", ". ../await; " + script).with(environment).in(work).run();
  }

  private String succeed(String script) {
    Command.Result result = shell(script);
    assertThat(result.status()).as("%s", result).isZero();
    return result.out();
  }

  private void history(String sFile, String text) throws IOException {
    Path path = work.resolve(sFile);
    Files.createDirectories(path.getParent());
    Files.deleteIfExists(path);
    Path content = Files.writeString(scratch.resolve("content"), text);
    Command.of(Needs.cssc("admin"), "-i" + content, path).succeed();
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(work.resolve(name), text);
  }

  @Test
  void aDirectoryOfNothingButHistoriesBuilds() throws IOException {
    Needs.program("cc", "gcc");
    history("SCCS/s.Makefile", "include objects.mk\nhello: $(O)\n\t$(CC) -o $@ $(O)\n$(O): v.h\n");
    history("SCCS/s.objects.mk", "O = main.o word.o\n");
    history("SCCS/s.main.c", "#include \"v.h\"\nint main() { return puts(word) < 0; }\n");
    history("SCCS/s.word.c", "char *word = \"%M% %I%\";\n");
    history("SCCS/s.v.h", "#include <stdio.h>\nextern char *word;\n");
    assertThat(succeed("dmake -j2 && ./hello")).endsWith("\nword.c 1.1\n");
    assertThat(succeed("dmake")).isEqualTo("`hello' is up to date.\n");
  }

  @Test
  void aNewerHistoryReplacesAReadOnlyFileButNeverAWritableOne() throws IOException {
    write("Makefile", "all: kept edited\n\t@cat kept edited\n");
    for (String name : new String[] {"kept", "edited"}) {
      history("SCCS/s." + name, "new\n");
      write(name, "mine\n");
      Files.setLastModifiedTime(work.resolve(name), FileTime.fromMillis(0));
    }
    assertThat(succeed("chmod a-w kept; dmake -n >/dev/null; cat kept")).isEqualTo("mine\n");
    assertThat(succeed("dmake")).isEqualTo("get -s -Gkept SCCS/s.kept\nnew\nmine\n");
  }

  @Test
  void sccsGetReplacesOrStopsTheRetrieval() throws IOException {
    history("SCCS/s.a", "text\n");
    write("Makefile", "all: a\n.SCCS_GET:\n");
    assertThat(shell("dmake").err()).contains("don't know how to make a");
    write("Makefile", "all: a\n.SCCS_GET:\n\t@echo own $@ $<\n");
    assertThat(succeed("dmake")).isEqualTo("own a SCCS/s.a\n");
  }

  @Test
  void historiesAreAlsoFoundBesideTheFileAndUnderProjectdir() throws IOException {
    history("s.a", "beside\n");
    history("s.b.c", "tilde\n");
    history("../project/sub/SCCS/s.c", "project\n");
    write("Makefile", "all: a b.o sub/c\n\t@cat a sub/c\n.c~.o:\n\t@echo $< $*\n");
    assertThat(succeed("PROJECTDIR=$PWD/../project dmake -s"))
        .isEqualTo("s.b.c b\nbeside\nproject\n");
  }

  @Test
  void aDamagedHistoryFailsTheBuildAndLeavesNoFile() throws IOException {
    history("SCCS/s.a", "text\n");
    write("Makefile", "all: a\n");
    Command.Result result = shell("sed -i s/text/test/ SCCS/s.a; dmake");
    assertThat(result.err()).contains("checksum", "cannot retrieve a from SCCS/s.a");
    assertThat(result.status()).isEqualTo(2);
    assertThat(work.resolve("a")).doesNotExist();
  }

  /** Each job stays until three have run at once, so the pool is filled, and then a little. */
  @Test
  void underM2RecursiveMakesShareOneLimit() throws IOException {
    write(
        "Makefile",
        """
        all: one two
        one two:
        \t@$(MAKE) leaves
        leaves: a b c d e f
        a b c d e f:
        \t@echo + >> log; [ `grep -c + log` -lt 3 ] || touch full; . ../await; await full; \\
        \tsleep .1; echo - >> log
        """);
    succeed("dmake -j3 DMAKE_ADJUST_MAX_JOBS=M2");
    int running = 0;
    int most = 0;
    for (String line : Files.readAllLines(work.resolve("log"))) {
      running += line.equals("+") ? 1 : -1;
      most = Math.max(most, running);
    }
    assertThat(Files.readAllLines(work.resolve("log"))).hasSize(24);
    assertThat(most).isEqualTo(3);
  }

  /** A terminal sends Ctrl-C to the whole group; kill reaches dmake alone. */
  @ParameterizedTest
  @ValueSource(strings = {"-INT -- -$!", "-TERM $!"})
  void anInterruptEndsTheJobsAndRemovesWhatIsHalfWritten(String kill) throws IOException {
    write(
        "Makefile",
        """
        .PRECIOUS: precious
        all: half precious untouched later
        half precious:
        \t@trap 'exit 1' INT; echo half > $@; sh -c 'echo $$$$ > $@.pid; exec sleep 600'
        untouched: force
        \t@touch begun; sleep 600
        later:
        \t@touch $@
        force:
        """);
    write("untouched", "whole\n");
    Command.Result result =
        shell(
            "set -m; env --default-signal=INT dmake -j3 & await half.pid; await precious.pid; await begun; sleep .1; kill "
                + kill
                + "; wait $!");
    assertThat(result.status()).isEqualTo(kill.contains("INT") ? 130 : 143);
    assertThat(result.err()).contains("removed half");
    assertThat(work.resolve("half")).doesNotExist();
    assertThat(work.resolve("later")).doesNotExist();
    assertThat(work.resolve("precious")).hasContent("half");
    assertThat(work.resolve("untouched")).hasContent("whole");
    assertThat(shell("cat /proc/`cat half.pid`/cmdline").out()).isEmpty();
  }

  @Test
  void aRecursiveMakeCleansUpAfterACommandThatIgnoresTheInterrupt() throws IOException {
    write(
        "Makefile",
        "all:\n\t@$(MAKE) half\nhalf:\n\t@trap '' INT TERM; echo half > $@; sleep 600\n");
    assertThat(shell("dmake -j2 & await half; kill $!; wait $!").status()).isEqualTo(143);
    assertThat(work.resolve("half")).doesNotExist();
  }

  @Test
  void underKeepStateEvenAKilledDmakeLeavesNoHalfTargetTrusted() throws IOException {
    write(
        "Makefile",
        ".KEEP_STATE:\nout: in\n\t@echo half > $@; [ -z \"$$DIE\" ] || kill -9 $$PPID $$$$; echo whole > $@\n");
    succeed("touch in; dmake; touch -d 2020-01-01 out; ! DIE=1 dmake");
    assertThat(work.resolve("out")).hasContent("half");
    succeed("dmake");
    assertThat(work.resolve("out")).hasContent("whole");
  }

  @Test
  void lostOutputIsAFailure() throws IOException {
    write("Makefile", "all:\n\t@echo text\n");
    Command.Result result = shell("dmake -j2 >/dev/full");
    assertThat(result.err()).contains("some output was lost");
    assertThat(result.status()).isEqualTo(2);
  }

  @Test
  void sccsflagsSaysWhereTheHistoriesAre() throws IOException {
    history("store/OLD/s.note", "kept elsewhere\n");
    Files.writeString(
        work.resolve("Makefile"), "SCCSFLAGS = -d store -pOLD\nall: note\n\t@cat note\n");
    assertThat(succeed("dmake -s")).isEqualTo("kept elsewhere\n");
    assertThat(shell("dmake SCCSFLAGS=-Z").err()).contains("SCCSFLAGS: unknown option -Z");
  }

  @Test
  void aCmakeProjectIsBuiltInAPathWithSpaces() throws IOException {
    Needs.program("cmake", "cmake");
    Path source = Files.createDirectories(work.resolve("my source"));
    Files.writeString(
        source.resolve("CMakeLists.txt"),
"""
cmake_minimum_required(VERSION 3.13)
set(CMAKE_C_COMPILER_WORKS 1)
set(CMAKE_C_ABI_COMPILED 1)
project(answer C)
add_executable(answer "the main.c")
""");
    Files.writeString(
        source.resolve("the main.c"),
        "#include \"the value.h\"\nint main(void) { return VALUE; }\n");
    Files.writeString(source.resolve("the value.h"), "#define VALUE 41\n");
    succeed(
        "cmake -S 'my source' -B 'my build' -DCMAKE_MAKE_PROGRAM=`which dmake` && dmake -C 'my build'");
    assertThat(shell("'my build/answer'").status()).isEqualTo(41);
    assertThat(succeed("dmake -C 'my build'")).doesNotContain("Building");
    Files.writeString(source.resolve("the value.h"), "#define VALUE 42\n");
    assertThat(shell("dmake -C 'my build' && 'my build/answer'").status()).isEqualTo(42);
  }

  @Test
  void aTreeInTheStyleOfIllumosIsBuilt() throws IOException {
    Needs.program("cc", "gcc");
    Files.writeString(
        work.resolve("Makefile.master"),
"""
ESCAPED_MARK= mark\\#
MARK= $(ESCAPED_MARK:mark\\%=%)
DEBUG_ONLY= $(MARK)
CPPFLAGS= $(WANTED:%=-D%)
INSTALL.file= $(RM) $@; cp $< $(@D); chmod $(MODE) $@
MODE= 644
.KEEP_STATE:
""");
    Files.writeString(
        work.resolve("Makefile"),
"""
include Makefile.master
PARTS= tool
all := GOAL= all
install := GOAL= install
all install: proto .WAIT $(PARTS)
proto:
\t@mkdir $@
$(PARTS): ALWAYS
\t@cd $@; $(MAKE) $(GOAL)
ALWAYS:
""");
    Path tool = Files.createDirectory(work.resolve("tool"));
    Files.writeString(
        tool.resolve("Makefile"),
"""
include ../Makefile.master
PROG= tool
INSTALLED= $(PROG:%=../proto/%)
$(INSTALLED) := MODE= 555
tool.o := WANTED += STATUS=7
all: $(PROG)
install: all $(INSTALLED)
$(PROG): $$@.o
\t$(LINK.c) -o $@ $@.o
\t$(DEBUG_ONLY) false
../proto/%: %
\t$(INSTALL.file)
""");
    history("tool/SCCS/s.tool.c", "int main(void) { return STATUS; }\n");
    assertThat(shell("dmake install && proto/tool").status()).isEqualTo(7);
    assertThat(succeed("stat -c %a proto/tool")).isEqualTo("555\n");
    assertThat(succeed("dmake install")).doesNotContain("cc ");
  }
}
