package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.testing.Command;
import weft.testing.Needs;

/** The classic commands as real processes, through the links that users put on PATH. */
class LinksTest {
  @TempDir static Path links;
  @TempDir Path work;

  @BeforeAll
  static void link() {
    weft("links", links).succeed();
  }

  @Test
  void everyLinkRunsItsOwnCommandAndLinkingAgainReplacesOnlyOurs() throws IOException {
    weft("links", links).succeed();
    List<String> names = List.of(links.toFile().list());
    assertThat(names)
        .hasSize(21)
        .allSatisfy(
            name -> assertThat(shell(name + " --help")).startsWithIgnoringCase("usage: " + name));

    Files.writeString(work.resolve("get"), "mine");
    assertThat(weft("links", work).run().err()).contains("get is there already");
    assertThat(work.toFile().list()).containsExactly("get");
  }

  @Test
  void dmakeStartsItselfAgainAndPassesOnTheCallersVariables() throws IOException {
    Files.writeString(
        work.resolve("Makefile"),
        "all:\n\t@cd / && $(MAKE) -C $(CURDIR) show\nshow:\n\t@echo $$name $$root $$LC_ALL\n");

    assertThat(shell("name=a root=b LC_ALL=POSIX dmake -j1")).isEqualTo("a b POSIX\n");
  }

  @Test
  void makesBuiltInRuleFetchesASourceThroughOurGet() throws IOException {
    Needs.program("make", "make");
    Files.writeString(work.resolve("Makefile"), "copy: source\n\tcp source copy\n");

    String out = shell("echo '%M% %I%' >source; sccs enter source; make; cat copy; command -v get");

    assertThat(out)
        .containsPattern("get .*SCCS/s.source")
        .endsWith("source 1.1\n" + links.resolve("get") + "\n");
  }

  @ParameterizedTest
  @CsvSource({"C.UTF-8, \\xe9", "C, \\xc3\\xa9", "POSIX, \\xe9"})
  void namesAndCommentsKeepTheirBytesInAnyLocale(String locale, String accent) {
    String out =
        shell(
            """
        export LC_ALL=%s; e=$'%s'; mkdir "dir$e"; cd "dir$e"
        echo one >"caf$e"; sccs create "caf$e" >/dev/null; sccs edit -s "caf$e"; echo two >>"caf$e"
        sccs diffs | tail -n 1; delta -s "-yd${e}lta" "SCCS/s.caf$e"
        printf '\\001c d%%slta\\n' "$e" | grep -aFxf - "SCCS/s.caf$e" >/dev/null; get -s -p SCCS"""
                .formatted(locale, accent));

    assertThat(out).isEqualTo("> two\none\ntwo\n");
  }

  @Test
  void aTerminalIsPromptedForTheCommentAndOutputThatIsLostIsAFailure() {
    Needs.program("script", "bsdutils");

    String out =
        shell(
            """
        echo one >a; sccs enter a; sccs edit a
        echo typed | script -qec 'sccs delta a' /dev/null
        prs -d'[:C:]' SCCS/s.a; get -p SCCS/s.a >/dev/full || echo "failed with $?\"""");

    assertThat(out).containsSubsequence("comments? ", "[typed", "failed with 1");
  }

  @Test
  @Tag("slow")
  void aDeltaMadeRightAfterAnExportLeavesItsCommitsAlone() {
    Needs.program("git", "git");

    String out =
        shell(
            """
        mkdir tree; cd tree; echo a >a; echo b >b
        commits() { git init -q --bare "../$1"; "$WEFT" export --from . --git | git -C "../$1" fast-import --quiet; git -C "../$1" rev-list --reverse main; }
        sccs enter -ysame a >/dev/null; commits first; sccs enter -ysame b >/dev/null; commits second""");

    List<String> commits = out.lines().toList();
    assertThat(commits).hasSize(3).startsWith(commits.get(1));
  }

  @Test
  void anImageFromAPipeIsBurnedAndReadBack() {
    Needs.program("genisoimage", "genisoimage");

    String out =
        shell(
            """
        mkdir tree; echo hello >tree/file; export CDR_DEVICE=sim:disc,media=cd-r
        genisoimage -quiet -R tree | cdrecord -verify -
        readcd f=back.iso; isoinfo -R -i back.iso -x /file""");

    assertThat(out).contains("Verified").endsWith("hello\n");
  }

  @Test
  void ctrlCEndsABurnThatWaitsForInputAndSaysWhatStateTheDiscIsIn() {
    String out =
        shell(
            """
        mkfifo input
        env --default-signal=INT cdrecord -v dev=sim:disc,media=cd-rw fs=1m - <input >log 2>&1 &
        exec 3>input; head -c 8M /dev/zero >&3
        kill -INT $!; wait $! || echo "status $?"; cat log""");

    assertThat(out).containsSubsequence("status 130", "CD-RW is partly written", "blank=fast");
  }

  private static Command weft(Object... arguments) {
    return Command.of(
            Stream.concat(Stream.of(Needs.root().resolve("weft")), Stream.of(arguments)).toArray())
        .with(Map.of("WEFT_NO_BUILD", "1"));
  }

  private String shell(String script) {
    return Command.of("bash", "-euo", "pipefail", "-c", script)
        .in(work)
        .with(
            Map.of(
                "PATH",
                links + ":" + System.getenv("PATH"),
                "WEFT_NO_BUILD",
                "1",
                "WEFT",
                Needs.root().resolve("weft").toString()))
        .succeed()
        .out();
  }
}
