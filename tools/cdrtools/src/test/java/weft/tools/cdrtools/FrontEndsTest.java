package weft.tools.cdrtools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;
import weft.scsi.command.SystemException;

/** The command lines that K3b and Brasero send, and the words that they look for. */
class FrontEndsTest {
  private static final String K3B =
      "cdrecord -v gracetime=0 dev=sim:disc,media=cd-rw speed=24 driveropts=burnfree ";
  private static final String BRASERO =
      "cdrecord -v dev=sim:disc,media=cd-rw gracetime=0 -immed minbuf=30 speed=24 driveropts=burnfree ";

  private Studio studio;
  private byte[] image;

  @BeforeEach
  void prepare(@TempDir Path root) throws IOException {
    studio = new Studio(root);
    image = studio.noise("image", 1200 * 2048);
  }

  @Test
  void probesFindTheVersionAndEachFeatureAsAWord() {
    assertThat(studio.ok("cdrecord --version")).startsWith("Cdrecord-ProDVD-ProBD-Clone 3.02 ");
    assertThat(studio.ok("readcd --version")).startsWith("readcd 3.02 ");
    assertThat(studio.ok("cdrecord --help").split("\\s+", -1))
        .contains("gracetime=#", "cuefile=name", "-tao", "-overburn", "-text", "-clone", "-xamix");
    assertThat(studio.ok("readcd --help").split("\\s+", -1)).contains("-clone");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        K3B + "-sao -data -tsize=1200s -",
        K3B + "-tao -force fs=4m -overburn -multi -xa -tsize=1200s -",
        K3B + "-raw96r -ignsize -eject -data -tsize=1200s -",
        K3B + "-tao -waiti -multi -data -tsize=1200s -",
        BRASERO + "-dao fs=4m tsize=1200s -data -nopad -",
        BRASERO + "-multi -overburn fs=16m -data -nopad image"
      })
  void dataIsWrittenWithProgressThatBothParse(String line) throws IOException {
    studio.input = new ByteArrayInputStream(image);

    assertThat(studio.ok(line))
        .containsPattern("(?m)^Track 01: data +2 MB")
        .containsPattern(" at speed +\\d+\\.\\d in ")
        .containsPattern("(?m)^Last chance to quit, ")
        .containsPattern("(?m)^Starting new track at sector: 0$")
        .containsPattern(
            "\rTrack 01: +1 of +2 MB written \\(fifo +\\d+%\\) \\[buf +\\d+%] +\\d+\\.\\dx\\.")
        .containsPattern("(?m)^Fixating\\.\\.\\.$");
    assertThat(studio.data("disc", 0, 1200)).isEqualTo(image);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        K3B + "-sao -useinfo -audio -shorttrack",
        BRASERO + "-dao fs=4m -audio -useinfo -text"
      })
  void eachSongFromThePipeIsAnnouncedAsItsOwnTrack(String line) throws IOException {
    studio.write("one.inf", song(1, 250));
    studio.write("two.inf", song(2, -1));
    studio.input = new ByteArrayInputStream(studio.noise("sound", 800 * Sector.BYTES));

    assertThat(studio.ok(line + " one.inf two.inf"))
        .containsSubsequence(
            "Track 01: audio",
            "Track 02: audio",
            "Starting new track at sector: 0\n",
            "Track 01: Total",
            "Starting new track at sector: 400\n",
            "Track 02: Total");
  }

  @Test
  void dataAndSoundShareOnePipe() throws IOException {
    byte[] sound = studio.noise("sound", 400 * Sector.BYTES);
    studio.write("song.inf", song(2, -1));
    studio.input =
        new SequenceInputStream(
            new ByteArrayInputStream(image, 0, 400 * 2048), new ByteArrayInputStream(sound));

    studio.ok(K3B + "-verify -sao -data -tsize=400s - -useinfo -audio -swab song.inf");

    assertThat(studio.ok("cdrecord dev=sim:disc -toc")).contains("first: 1 last 2");
    assertThat(studio.data("disc", 0, 400)).isEqualTo(Arrays.copyOf(image, 400 * 2048));
    assertThat(studio.raw("disc", 655, 400)).isEqualTo(sound);
  }

  @Test
  void aTrackThatSharesThePipeNeedsItsSizeUnlessItIsTheLast() {
    assertThat(studio.fails(255, K3B + "-tao - tsize=400s -")).contains("give tsize=");
  }

  @Test
  void copiesAndErasures() throws IOException {
    studio.ok(K3B + "-tao image");

    Studio.Result brasero =
        studio.run("readcd dev=sim:disc -nocorr -noerror -sectors=0-1202 -f=copy");
    assertThat(brasero.status()).as(brasero.err()).isZero();
    assertThat(brasero.err()).contains("Capacity:", "addr:").doesNotContain("Error on sector");
    assertThat(studio.bytes("copy")).startsWith(image);
    Studio.Result k3b =
        studio.run(
            "readcd -v dev=sim:disc speed=8 f=clone -noerror -clone -nocorr retries=128 ts=128k");
    assertThat(k3b.status()).as(k3b.err()).isZero();
    assertThat(k3b.err()).containsPattern("(?m)^end: +1202$").containsPattern("addr: +0 cnt");

    studio.ok(K3B + "-tao -force blank=fast");
    studio.ok(K3B + "-raw96r -clone clone");
    assertThat(studio.data("disc", 0, 1200)).isEqualTo(image);
    studio.ok("cdrecord -v dev=sim:disc gracetime=0 blank=all");
    assertThat(studio.ok("cdrecord dev=sim:disc -minfo")).containsPattern("disk status: +empty");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      capacity=1000  | -sao image                         | WARNING: Data may not fit on current disk.
      capacity=1000  | blank=fast -sao image              | WARNING: Data may not fit on current disk.
      capacity=1000  | -tao -                             | WARNING: Data may not fit on current disk.
      underrun=500   | -sao driveropts=noburnfree image   | A write error occurred.
      underrun=500   | -sao driveropts=noburnfree image   | The current problem looks like a buffer underrun.
      tray-open=500  | -sao image                         | No disk / Wrong disk!
      delay=0        | -bogus image                       | Bad Option: -bogus.
      """)
  void eachCauseOfFailureHasItsLine(String fault, String options, String phrase) {
    studio.input = new ByteArrayInputStream(image);

    Studio.Result result =
        studio.run("cdrecord -v dev=sim:disc,media=cd-rw," + fault + " " + options);

    assertThat(result.status()).isNotZero();
    assertThat(result.err().lines()).contains("cdrecord: " + phrase);
  }

  @Test
  void aBusyDriveAndAForbiddenOneHaveTheirLines() throws IOException {
    try (Device _ = studio.open("disc")) {
      assertThat(studio.fails(16, K3B + "image"))
          .containsPattern("(?m)^Error trying to open .*\\(Device or resource busy\\)");
    }
    assertThat(studio.report(new SystemException("/dev/sr0: permission denied", 13)))
        .contains("cdrecord: Permission denied. Cannot open", "Cannot open SCSI driver.");
  }

  private static String song(int number, int nextPregap) {
    return """
        MCN=\t
        ISRC=\t
        Albumtitle=\tAlbum
        Tracktitle=\tSong
        Tracknumber=\t%d
        Tracklength=\t400, 0
        Pre-emphasis=\tno
        Channels=\t2
        Copy_permitted=\tyes
        Endianess=\tlittle
        Index=\t\t0
        Index0=\t\t%d
        """
        .formatted(number, nextPregap);
  }
}
