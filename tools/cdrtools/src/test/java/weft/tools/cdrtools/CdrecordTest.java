package weft.tools.cdrtools;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;

class CdrecordTest {
  private static final int SECTOR = Device.SECTOR;

  @TempDir Path scratch;
  private Studio studio;
  private byte[] image;

  @BeforeEach
  void anImageWhoseLastWriteIsShort() throws IOException {
    studio = new Studio(scratch);
    image = studio.noise("image", 1031 * SECTOR);
  }

  @ParameterizedTest
  @CsvSource({
    "cd-r,-tao",
    "cd-r,-sao",
    "cd-r,-raw",
    "cd-r,-raw96p",
    "cd-r,-raw16",
    "cd-rw,-packet",
    "cd-rw,pktsize=16",
    "dvd-r,-sao",
    "dvd-r,-tao",
    "dvd-rw,-dao",
    "dvd-rw,-multi",
    "dvd+r,-sao",
    "dvd+r,-tao -immed",
    "dvd+rw,-sao",
    "dvd-r-dl,-sao",
    "dvd-r-dl,driveropts=layerbreak",
    "dvd+r-dl,driveropts=layerbreak=528",
    "dvd-ram,ts=32k",
    "bd-r,speed=2",
    "bd-re,fs=0"
  })
  void eachMediumAndModeGivesAPlainImageThatVerifies(String medium, String mode)
      throws IOException {
    assertThat(studio.run("cdrecord dev=sim:disc,media=" + medium + " -verify " + mode + " image"))
        .matches(
            result ->
                result.status() == 0
                    && !result.err().contains("WARNING")
                    && result.out().contains("Verified"));

    try (InputStream disc = Files.newInputStream(scratch.resolve("disc"))) {
      assertThat(disc.readNBytes(image.length)).isEqualTo(image);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "-mode2,2336,16",
    "-xa,2048,24",
    "-xa1,2056,16",
    "-xa2,2324,24",
    "-xamix,2332,16",
    "-audio -swab,2352,0"
  })
  void eachSectorTypeLandsInItsPlaceInEveryMode(String type, int bytes, int offset)
      throws IOException {
    byte[] data = studio.noise("track", 300 * bytes);
    for (int n = 0; n < 300 && (bytes == 2056 || bytes == 2332); n++) {
      int subheader = bytes == 2332 ? Sector.FORM_2 << 8 : 8 << 8;
      ByteBuffer.wrap(data).putInt(n * bytes, subheader).putInt(n * bytes + 4, subheader);
    }
    Files.write(scratch.resolve("track"), data);

    for (String mode : List.of("tao", "sao", "raw")) {
      studio.ok(
          "cdrecord dev=sim:" + mode + ",media=cd-r -verify -" + mode + " " + type + " track");
      assertThat(Arrays.copyOfRange(studio.raw(mode, 299, 1), offset, offset + bytes))
          .as(mode)
          .isEqualTo(Arrays.copyOfRange(data, 299 * bytes, data.length));
    }
  }

  @Test
  void aTrackFromAPipeNeedsNoSizeAndOneThatDiesEarlySpoilsNoDisc() throws IOException {
    studio.input = new ByteArrayInputStream(image, 0, 5000);
    assertThat(studio.fails(255, "cdrecord dev=sim:disc,media=cd-r -sao tsize=1031s -"))
        .contains("standard input: it ended", "the CD-R is still blank");
    studio.input = InputStream.nullInputStream();
    assertThat(studio.fails(255, "cdrecord dev=sim:disc,media=cd-r -"))
        .contains("its input is empty", "still blank");
    assertThat(studio.fails(255, "cdrecord dev=sim:disc,media=cd-r -sao -"))
        .contains("give tsize=");

    studio.input = new ByteArrayInputStream(image);
    studio.ok("cdrecord dev=sim:disc,media=cd-r -verify -waiti fs=128k -");
    assertThat(studio.data("disc", 0, 1031)).isEqualTo(image);
  }

  @Test
  void severalFilesAreOneDvdTrackAndIsosizeCutsOffWhatFollowsTheFileSystem() throws IOException {
    byte[] second = studio.noise("second", 7 * SECTOR);
    studio.ok("cdrecord dev=sim:dvd,media=dvd-r -verify image second");
    assertThat(studio.data("dvd", 1031, 7)).isEqualTo(second);

    ByteBuffer.wrap(image)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(16 * SECTOR, "\1CD001".getBytes(US_ASCII))
        .putInt(16 * SECTOR + 80, 400)
        .putShort(16 * SECTOR + 128, (short) SECTOR);
    studio.input = new ByteArrayInputStream(image);
    assertThat(studio.ok("cdrecord dev=sim:cd,media=cd-r -sao -isosize -"))
        .contains("Total bytes read/written: 819200/849920 (415 sectors)");
  }

  @ParameterizedTest
  @CsvSource({"cd-r,-tao", "cd-r,-sao", "dvd-r,-sao", "dvd+r,-sao", "bd-r,-sao"})
  void aSecondSessionStartsWhereMsinfoSays(String medium, String mode) throws IOException {
    studio.ok("cdrecord dev=sim:disc,media=" + medium + " -multi -data " + mode + " image");
    String[] addresses = studio.ok("cdrecord dev=sim:disc -msinfo").strip().split(",", -1);
    byte[] second = studio.noise("second", 320 * SECTOR);

    studio.ok("cdrecord dev=sim:disc -verify " + mode + " second");

    assertThat(addresses[0]).isEqualTo("0");
    assertThat(studio.data("disc", Integer.parseInt(addresses[1]), 320)).isEqualTo(second);
    assertThat(studio.ok("cdrecord dev=sim:disc -minfo"))
        .contains(
            "disk status:              complete",
            "Last session start address:         " + addresses[1]);
    assertThat(studio.fails(255, "cdrecord dev=sim:disc -msinfo")).contains("that is closed");
    assertThat(studio.fails(255, "cdrecord dev=sim:disc image")).contains("that is closed");
  }

  @Test
  void aDiscCanBeWrittenInStepsFixedBlankedAndTriedOut() throws IOException {
    studio.wave("a.wav", 300);
    studio.ok("cdrecord dev=sim:disc,media=cd-rw -dummy -sao a.wav");
    studio.ok("cdrecord dev=sim:disc,media=cd-rw -nofix a.wav");
    studio.ok("cdrecord dev=sim:disc -nofix -preemp -copy a.wav");
    studio.ok("cdrecord dev=sim:disc -fix");
    assertThat(studio.ok("cdrecord dev=sim:disc -toc"))
        .contains(
            "first: 1 last 2",
            "track:   2 lba:       452 (     1808) 00:08:02 adr: 1 control: 3 mode: -1");

    studio.ok("cdrecord dev=sim:disc blank=fast -verify -eject image");
    assertThat(studio.ok("cdrecord dev=sim:disc -toc"))
        .contains("first: 1 last 1", "control: 4 mode: 1");
    studio.ok("cdrecord dev=sim:rw,media=dvd-rw -format");
    studio.ok("cdrecord dev=sim:rw -verify image");
    studio.ok("cdrecord dev=sim:rw blank=all");
    assertThat(studio.ok("cdrecord dev=sim:rw -minfo")).contains("disk status:              empty");
  }

  @Test
  void anErrorOnClosingIsReadBackAndAMatchIsAGoodDiscWithAWarning() {
    Studio.Result result = studio.run("cdrecord dev=sim:disc,media=bd-r,close-error image");

    assertThat(result.status()).isZero();
    assertThat(result.err()).contains("WARNING", "5/24/00");
    assertThat(result.out()).contains("Verified");
    assertThat(
            studio.fails(254, "cdrecord dev=sim:bad,media=bd-r,close-error,bad-sector=900 image"))
        .contains("verification failed");
  }

  @Test
  void anImageThatFitsOnlyAnUnformattedBlurayIsRefusedByAFormattedOneBeforeAnyWrite()
      throws IOException {
    try (RandomAccessFile huge = new RandomAccessFile(scratch.resolve("huge").toFile(), "rw")) {
      huge.setLength(12_000_000L * SECTOR);
    }

    assertThat(studio.fails(255, "cdrecord dev=sim:formatted,media=bd-r,formatted huge"))
        .contains("needs 12000000 sectors, and the BD-R holds 11826176");
    assertThat(studio.ok("cdrecord dev=sim:formatted,media=bd-r,formatted -minfo"))
        .contains("disk status:              empty");
    // The tray opens, so that the test need not write it all.
    assertThat(studio.fails(254, "cdrecord dev=sim:plain,media=bd-r,tray-open=64 huge"))
        .contains("WRITE [2A 00 00 00 00 40 ");
  }

  @Test
  void verificationReadsTheMediumAndReportsTheCommandStatusAndSense() {
    assertThat(studio.fails(254, "cdrecord dev=sim:disc,bad-sector=1030 -verify image"))
        .contains(
            "CDB:  28 08 ",
            "status: 0x2 (CHECK CONDITION)",
            "Sense Key: 0x3 Medium Error",
            "Sense Code: 0x11 Qual 0x00 (unrecovered read error)",
            "verification failed: sector 1030 is unreadable");
    assertThat(studio.fails(254, "cdrecord dev=sim:quiet,bad-sector=1030 -silent -verify image"))
        .doesNotContain("CDB:");
  }

  @Test
  void verifyingPassesTheCacheOfADriveThatIgnoresForceUnitAccess() {
    assertThat(studio.fails(254, "cdrecord dev=sim:disc,ignore-fua,bad-sector=1030 -verify image"))
        .contains("verification failed: sector 1030 is unreadable");
    studio.ok("cdrecord dev=sim:laptop,manual-tray -verify image");
  }

  @Test
  void closingMayTakeTwoHoursWithoutImmed() {
    studio.ok("cdrecord dev=sim:disc,media=dvd+r-dl,close-time=120 -verify image");
  }

  @Test
  void aShortReadIsABadSectorUnlessTheCountIsToBeIgnored() {
    studio.ok("cdrecord dev=sim:disc image");

    assertThat(studio.fails(255, "readcd dev=sim:disc,short-read=77 -noerror retries=1 f=copy"))
        .contains("Error on sector 77 not corrected", "bytes were not transferred");
    studio.ok("readcd dev=sim:disc,short-read=77 scgopts=ignore-resid f=copy");
  }

  @Test
  void faultsAreWaitedOutOrFailWithTheStateOfTheDisc() {
    studio.ok("cdrecord dev=sim:slow,media=cd-r,not-ready=5,underrun=500 -verify image");
    assertThat(
            studio.fails(
                254,
                "cdrecord dev=sim:starved,media=cd-r,underrun=500 driveropts=noburnfree -tao image"))
        .contains("loss of streaming", "partly written");
    assertThat(studio.run("cdrecord dev=sim:opened,tray-open=500 image").status()).isNotZero();
    assertThat(studio.run("cdrecord dev=sim:cut,power-lost=500 image").status()).isNotZero();
  }

  @Test
  void anInterruptUnlocksTheDriveAndSaysWhatStateTheDiscIsIn() throws IOException {
    studio.input =
        new FilterInputStream(new ByteArrayInputStream(image)) {
          @Override
          public int read(byte[] bytes, int from, int length) throws IOException {
            studio.interrupted.compareAndSet(false, in.available() < 300 * SECTOR);
            return in.read(bytes, from, length);
          }
        };

    String said = studio.fails(130, "cdrecord dev=sim:disc,media=cd-rw -tao -V fs=64k -");

    assertThat(said).contains("the CD-RW is partly written", "blank=fast");
    assertThat(said.lines().filter(line -> line.startsWith("CDB:")).toList().getLast())
        .isEqualTo("CDB:  1E 00 00 00 00 00");
  }

  @ParameterizedTest
  @CsvSource({
    "cd-r,-tao,add to it with -tao",
    "cd-r,-sao,unfinished track",
    "dvd+r,-sao,unfinished track",
    "dvd-r,-tao,unfinished track",
    "bd-r,-sao,unfinished track"
  })
  void aDiscWhoseBurnBrokeOffTakesNoImageBehindTheRemains(
      String medium, String mode, String cause) {
    assertThat(
            studio
                .run("cdrecord dev=sim:disc,tray-open=640,media=" + medium + " " + mode + " image")
                .status())
        .isNotZero();
    studio.input = new ByteArrayInputStream(image);

    assertThat(studio.fails(255, "cdrecord dev=sim:disc -verify -")).contains(cause);
    assertThat(studio.fails(255, "cdrecord dev=sim:disc -verify image"))
        .containsAnyOf("session is open", "unfinished track");
  }

  @ParameterizedTest
  @CsvSource({
    "cd-rw,large,was not erased",
    "dvd-rw,large,was not erased",
    "dvd-rw,-audio -pad image,need a CD",
    "cd-rw,-,standard input is empty",
    "dvd+rw,image,cannot be blanked"
  })
  void aDiscIsNotErasedForABurnThatCannotStart(String medium, String tracks, String cause)
      throws IOException {
    studio.noise("large", 2100 * SECTOR);
    studio.ok("cdrecord dev=sim:disc,capacity=2000,media=" + medium + " image");

    assertThat(studio.fails(255, "cdrecord dev=sim:disc blank=fast " + tracks))
        .contains(cause)
        .doesNotContain("partly");
    assertThat(studio.data("disc", 0, 1031)).isEqualTo(image);
  }

  @Test
  void anInterruptEndsTheWaitForAPipeThatSaysNothing() throws IOException {
    try (PipedOutputStream silent = new PipedOutputStream()) {
      studio.input = new PipedInputStream(silent);
      studio.interrupted.set(true);

      assertThat(studio.fails(130, "cdrecord dev=sim:disc -waiti -")).contains("interrupted");
    }
  }

  @Test
  void aBlankAFullDiscASpoiltOneAndACutImageAreCalledSo() throws IOException {
    assertThat(studio.fails(255, "cdrecord dev=sim:small,media=cd-r,capacity=500 -toc"))
        .contains("a blank disc");
    studio.input = new ByteArrayInputStream(image);
    assertThat(studio.fails(254, "cdrecord dev=sim:small,media=cd-r,capacity=500 -"))
        .contains("the CD-R is full");
    assertThat(
            studio.fails(
                254,
                "cdrecord dev=sim:spoilt,media=cd-r,underrun=500 driveropts=noburnfree -sao image"))
        .contains("is spoilt");
    ByteBuffer.wrap(image)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(16 * SECTOR, new byte[] {1, 'C', 'D', '0', '0', '1'})
        .putInt(16 * SECTOR + 80, 5000)
        .putChar(16 * SECTOR + 128, (char) SECTOR);
    Files.write(scratch.resolve("cut.iso"), image);
    assertThat(studio.run("cdrecord dev=sim:cut cut.iso").err()).contains("may be cut short");
  }

  @Test
  void aSecondProgramIsRefusedAsBusy() throws IOException {
    try (Device _ = studio.open("disc")) {
      assertThat(studio.fails(16, "cdrecord dev=sim:disc image")).contains("busy");
    }
  }

  @Test
  void labelsAndVariablesGiveTheDefaultsAsAnEditorSavesThem() throws IOException {
    studio.write(
        "etc/default/cdrecord",
        "\uFEFF# drives\r\n\r\nCDR_DEVICE=mine\r\nCDR_SPEED=8\r\nCDR_MAXFIFOSIZE=2m\r\nMine=  sim:disc,media=cd-r\t4\t8m\tburnfree\r\n");

    assertThat(studio.ok("cdrecord -v -dummy image"))
        .contains("at speed   4.0 in dummy SAO mode", "FIFO size      : 2097152 = 2048 KB");
    studio.environment.putAll(
        Map.of("CDR_DEVICE", "sim:other,media=cd-r", "CDR_FIFOSIZE", "10x64k"));
    assertThat(studio.ok("cdrecord -v -dummy image"))
        .contains("at speed   8.0", "FIFO size      : 655360 ");
  }

  @Test
  void aTimingSimulatorTakesTheTrackAndKeepsNothing() {
    assertThat(studio.ok("cdrecord driver=dvd_simul -dummy image"))
        .contains("Nothing is recorded", "(1040 sectors)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -bogus image                             | Bad Option: -bogus
      driver=teac_cdr50 image                  | driver=teac_cdr50 is for recorders that do not follow MMC
      driveropts=varirec=1 image               | driveropts=varirec is for one vendor's drives
      -sao -tao image                          | only one write mode
      fs=4q image                              | fs=4q is not a size
      -toc image                               | takes no track
      image -pad                               | comes after the last file
      -dummy image                             | has no test mode
      -audio -pad image                        | takes only data
      -audio image                             | must be a multiple of 2352
      blank=fast                               | cannot be blanked
      tsize=1g image                           | to add zeros, use padsize=
      driveropts=layerbreak image              | needs a dual-layer DVD
      isrc=x image                             | must have five letters
      -v                                       | No tracks specified
      """)
  void whatCannotBeDoneIsRefusedByNameAndWritesNothing(String words, String cause) {
    assertThat(studio.fails(255, "cdrecord dev=sim:disc " + words)).contains(cause);
    assertThat(scratch.resolve("disc")).doesNotExist();
  }

  @Test
  void aMissingFileEndsWithItsErrno() {
    assertThat(studio.fails(2, "cdrecord dev=sim:disc none.iso"))
        .contains("none.iso: no such file");
  }
}
