package weft.tools.cdrtools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.command.Device;
import weft.testing.Command;
import weft.testing.drives.Cdrkit;

/** Our reading beside that of Debian's readom, on the same simulated discs. */
class ReadomTest {
  @TempDir Path scratch;
  private Studio studio;

  @BeforeEach
  void tracks() throws IOException {
    studio = new Studio(scratch);
    studio.noise("image", 400 * Device.SECTOR);
    studio.wave("one.wav", 300);
    studio.wave("two.wav", 320);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-sao image",
        "-sao -preemp one.wav -nopreemp pregap=75 two.wav",
        "-sao -xa image -audio one.wav"
      })
  void eachProgramBurnsTheOthersCloneAndBothReadBackTheSame(String tracks) throws IOException {
    studio.ok("cdrecord dev=sim:master,media=cd-r " + tracks);
    new Cdrkit(scratch, "sim:master").readom("-clone", "f=theirs");
    studio.ok("readcd dev=sim:master -clone f=ours");
    assertSameClone("ours", "theirs");

    studio.ok("cdrecord dev=sim:by-us,media=cd-r -clone -verify theirs");
    new Cdrkit(scratch, "sim:by-us").readom("-clone", "f=from-us");
    assertSameClone("from-us", "theirs");

    new Cdrkit(scratch, "sim:by-wodim,media=cd-r").wodim("-raw96r", "-clone", "ours");
    studio.ok("readcd dev=sim:by-wodim -clone f=from-wodim");
    assertSameClone("from-wodim", "ours");
  }

  @Test
  void aCloneOfATrackAtOnceKeepsRoomForItsRunOutAndBurnsToTheSameData() throws IOException {
    studio.ok("cdrecord dev=sim:master,media=cd-r -tao image");
    new Cdrkit(scratch, "sim:master").readom("-clone", "f=theirs");
    studio.ok("readcd dev=sim:master -clone f=ours");
    assertSameClone("ours", "theirs");
    studio.ok("cdrecord dev=sim:second,media=cd-r -clone theirs");
    studio.ok("readcd dev=sim:second f=copy");
    assertThat(studio.bytes("copy")).isEqualTo(studio.bytes("image"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"-c2scan", "-fulltoc", "f=copy -noerror retries=2 -silent"})
  void theLinesAreReadoms(String options) throws IOException {
    studio.ok("cdrecord dev=sim:disc,media=cd-r -sao image");
    String disc = "sim:disc,c2=5:10,c2=90:200";
    Command.Result theirs =
        new Cdrkit(scratch, disc).run("readom", (Object[]) options.split(" ", -1));
    Studio.Result ours = studio.run("readom dev=" + disc + " " + options);
    assertThat(lines(ours.out())).isEqualTo(lines(theirs.out()));
    assertThat(lines(ours.err())).containsSubsequence(lines(theirs.err())).hasSizeGreaterThan(5);
  }

  /**
   * Without what varies from run to run, the marks of single retries, and the report of a failed
   * command.
   */
  private static List<String> lines(String output) {
    return output
        .replaceAll("(?m)^(/\\S*/(?=readom:)|\\.+(?=addr:))", "")
        .lines()
        .filter(
            line -> !line.matches("[-.~+]*|(Errno|CDB|status|Sense .*|resid):.*|cmd finished.*"))
        .map(line -> line.replaceAll("\\d+\\.\\d+(sec| kB/sec|%)|SCSI \\(.*\\)|^Read [\\d.]+", ""))
        .toList();
  }

  private void assertSameClone(String one, String other) {
    assertThat(scratch.resolve(one + ".toc"))
        .hasSameBinaryContentAs(scratch.resolve(other + ".toc"));
    assertThat(scratch.resolve(one)).hasSameBinaryContentAs(scratch.resolve(other));
  }
}
