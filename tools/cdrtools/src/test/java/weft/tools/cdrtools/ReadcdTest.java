package weft.tools.cdrtools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;

class ReadcdTest {
  private static final int SECTOR = Device.SECTOR;
  private static final int SECTORS = 400;

  @TempDir Path scratch;
  private Studio studio;
  private byte[] image;

  @BeforeEach
  void anImage() throws IOException {
    studio = new Studio(scratch);
    image = studio.noise("image", SECTORS * SECTOR);
  }

  @ParameterizedTest
  @CsvSource({
    "cd-r,-sao",
    "cd-r,-tao",
    "cd-rw,-tao -xa",
    "cd-r,-tao -multi",
    "dvd-r,-sao",
    "dvd+r,-multi",
    "'dvd-ram,capacity=400',-sao"
  })
  void aDiscReadsAsTheImageThatWasBurnedWithoutAnyRunOut(String media, String mode)
      throws IOException {
    burn(media, mode + " image");
    studio.noise("copy", 2 * image.length);
    studio.ok("readcd dev=sim:disc f=copy");
    assertThat(studio.bytes("copy")).isEqualTo(image);
  }

  @Test
  void aRangeGoesToStandardOutputAndNotruncKeepsTheRestOfAFile() throws IOException {
    assertThat(studio.ok("readom dev=sim:image f=- sectors=150-153").getBytes(ISO_8859_1))
        .isEqualTo(sectors(150, 153));
    Files.write(scratch.resolve("copy"), image);
    studio.ok("readcd dev=sim:image f=copy sectors=5-6 -notrunc");
    System.arraycopy(sectors(5, 6), 0, image, 0, SECTOR);
    assertThat(studio.bytes("copy")).isEqualTo(image);
  }

  @Test
  void runOutsBetweenTracksAndSessionsAreZerosAndEveryTrackKeepsItsAddress() throws IOException {
    burn("cd-r", "-tao -multi image image");
    burn("cd-r", "-tao image");
    Studio.Result read = studio.run("readcd dev=sim:disc f=copy");
    assertThat(read.status()).as(read.err()).isZero();
    assertThat(read.err()).doesNotContain("Input/output error");
    int second = SECTORS + 152;
    int third = second + SECTORS + 2 + 11_400;
    assertThat(ByteBuffer.wrap(studio.bytes("copy")))
        .isEqualTo(
            ByteBuffer.allocate((third + SECTORS) * SECTOR)
                .put(0, image)
                .put(second * SECTOR, image)
                .put(third * SECTOR, image));
  }

  @Test
  void theGapBetweenTwoSessionsOfADvdIsZeros() throws IOException {
    burn("dvd+r", "-multi image");
    burn("dvd+r", "image");
    studio.ok("readcd dev=sim:disc f=copy");
    assertThat(ByteBuffer.wrap(studio.bytes("copy")))
        .isEqualTo(
            ByteBuffer.allocate((2 * SECTORS + 2048) * SECTOR)
                .put(0, image)
                .put((SECTORS + 2048) * SECTOR, image));
  }

  @Test
  void damageAtTheEndOfATrackIsNotTakenForARunOut() throws IOException {
    ByteBuffer.wrap(image)
        .put(16 * SECTOR, "\1CD001".getBytes(US_ASCII))
        .putInt(16 * SECTOR + 80, Integer.reverseBytes(SECTORS))
        .putInt(16 * SECTOR + 84, SECTORS);
    Files.write(scratch.resolve("volume"), image);
    burn("cd-r", "-sao volume");
    assertThat(lost("dev=sim:disc,bad-sector=398,bad-sector=399")).containsExactly("398", "399");
    studio.ok("cdrecord dev=sim:plain,media=cd-r -sao image");
    assertThat(lost("dev=sim:plain,bad-sector=399")).containsExactly("399");
    studio.ok("cdrecord dev=sim:tao,media=cd-r -tao volume");
    assertThat(lost("dev=sim:tao,bad-sector=399")).containsExactly("399");
  }

  @Test
  void aBadSectorEndsTheReadAfterItsRetries() throws IOException {
    String said = studio.fails(255, "readcd dev=sim:image,bad-sector=200 f=copy retries=3 -V");
    assertThat(said)
        .contains(
            "Retrying from sector 128.",
            "Error on sector 200 not corrected. Total of 1 errors.",
            "Sense Key: 0x3 Medium Error",
            "-noerror reads on");
    assertThat(said.lines().filter("CDB:  28 08 00 00 00 C8 00 00 01 00"::equals)).hasSize(4);
    assertThat(studio.bytes("copy")).isEqualTo(sectors(0, 200));
  }

  @Test
  void noerrorNamesTheBadSectorsPutsZerosInTheirPlaceAndStillFails() throws IOException {
    assertThat(lost("dev=sim:image,bad-sector=0,bad-sector=200,bad-sector=201,bad-sector=399"))
        .containsExactly("0", "200", "201", "399");
    IntStream.of(0, 200, 201, 399)
        .forEach(bad -> Arrays.fill(image, bad * SECTOR, (bad + 1) * SECTOR, (byte) 0));
    assertThat(studio.bytes("copy")).isEqualTo(image);
  }

  @Test
  void nothingPastTheEndIsAskedFor() throws IOException {
    String said = studio.fails(255, "readcd dev=sim:image f=copy sectors=390-500 -V");
    assertThat(said).contains("only sectors=390-400 were read");
    assertThat(said.lines().filter(line -> line.startsWith("CDB:  28")))
        .containsExactly("CDB:  28 00 00 00 01 86 00 00 0A 00");
    assertThat(studio.bytes("copy")).isEqualTo(sectors(390, 400));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "dev=sim:blank,media=cd-r|a blank CD-R",
        "dev=sim:blank,media=dvd+rw|a blank DVD+RW",
        "dev=sim:image,bad-sector=0|could not be read",
        "dev=sim:image,tray-open=0|tray open",
        "dev=sim:image sectors=400-401|starts past",
        "dev=sim:image sectors=9-3|not a range",
        "dev=sim:image -clone|are for CDs",
        "dev=sim:image -edc-corr|are for CDs",
        "dev=sim:copy|in use",
        "dev=sim:image -cxscan|-cxscan is refused",
        "dev=sim:image -pi8scan|-pi8scan is refused",
        "dev=sim:image -pifscan|-pifscan is refused",
        "dev=sim:image -plot|-plot is refused",
        "dev=sim:image -factor|needs meshpoints=",
        "dev=sim:image -w -noerror|-w cannot go with -noerror",
        "dev=sim:image map=copy|not the map itself",
        "dev=sim:image map=map -nocorr|cannot go with -nocorr",
        "dev=sim:image other|named with f="
      })
  void aReadThatCannotStartLeavesTheOldFile(String options, String message) throws IOException {
    byte[] old = studio.noise("copy", 3 * SECTOR);
    Studio.Result read = studio.run("readcd f=copy " + options);
    assertThat(read.status()).isNotZero();
    assertThat(read.err()).contains(message);
    assertThat(studio.bytes("copy")).isEqualTo(old);
  }

  @Test
  void aFullDiskIsAFailure() {
    assertThat(studio.fails(255, "readcd dev=sim:image f=/dev/full"))
        .contains("/dev/full: No space left");
    studio.ok("readcd dev=sim:image f=/dev/null");
  }

  @Test
  void anEmptyRangeOnlyChecksForADisc() {
    studio.ok("readcd dev=sim:image sectors=0-0");
    studio.fails(255, "readcd dev=sim:blank sectors=0-0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-sao", "-tao"})
  void anAudioTrackIsRefusedWithAWayOutThatWorks(String mode) throws IOException {
    studio.wave("song.wav", 300);
    burn("cd-r", mode + " image song.wav");
    String said = studio.fails(255, "readcd dev=sim:disc f=copy");
    assertThat(said).contains("track 2 is audio", "-clone reads the whole disc");
    studio.ok("readcd dev=sim:disc f=copy " + said.replaceFirst("(?s).*(sectors=\\S+).*", "$1"));
    assertThat(studio.bytes("copy")).startsWith(image);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-data", "-xa"})
  void edcCorrMendsWhatTheDriveCannotAndNamesWhatIsBeyondIt(String type) throws IOException {
    burn("cd-r", "-tao " + type + " image");
    assertThat(lost("dev=sim:disc,c2=7:20")).containsExactly("7");
    assertThat(studio.run("readcd dev=sim:disc,c2=7:20 f=copy -edc-corr").err())
        .contains("Corrected by EDC and ECC: 1 sector(s)");
    assertThat(studio.bytes("copy")).isEqualTo(image);
    assertThat(lost("dev=sim:disc,c2=7:20,c2=9:1500 -edc-corr")).containsExactly("9");
  }

  @ParameterizedTest
  @CsvSource({"'',0", "',bad-sector=9',255"})
  void nocorrTakesWrongDataAndRestoresTheDrivesMode(String fault, int status) throws IOException {
    burn("cd-r", "-sao image");
    String said =
        studio.fails(
            status,
            "readcd dev=sim:disc,c2=7:1" + fault + " f=copy sectors=7-10 retries=0 -nocorr -VV");
    assertThat(Arrays.mismatch(studio.bytes("copy"), sectors(7, 10))).isEqualTo(100 - Sector.BODY);
    assertThat(
            said.lines()
                .filter(line -> line.startsWith("Sent 20 bytes"))
                .map(line -> line.substring(39, 50)))
        .containsExactly("01 0A 21 05", "01 0A 00 05");
  }

  @Test
  void meshPointsAreEvenlySpread() {
    assertThat(studio.ok("readcd dev=sim:image meshpoints=4 -factor"))
        .matches(" +100 +[\\d.]+\n +200 +[\\d.]+\n +300 +[\\d.]+\n +400 +[\\d.]+\n");
  }

  @Test
  void speedReachesTheDriveAndOverheadSendsItsCommands() {
    burn("cd-r", "-sao image");
    String said = studio.fails(0, "readcd dev=sim:disc speed=4 -overhead -V");
    assertThat(said).contains("Read  speed:   706 kB/s (CD   4x, DVD  0x).");
    assertThat(said.lines().filter(line -> line.startsWith("CDB:  2B"))).hasSize(1000);
  }

  @Test
  void writingChangesOnlyItsSectorsAndIsReadBack() throws IOException {
    studio.ok("readcd dev=sim:ram,media=dvd-ram,capacity=400 -w f=image");
    byte[] patch = studio.noise("patch", SECTOR + 5);
    studio.input = new ByteArrayInputStream(patch);
    studio.ok("readom dev=sim:ram -w f=- sectors=21-30");
    ByteBuffer.wrap(image).put(21 * SECTOR, Arrays.copyOf(patch, 2 * SECTOR));
    assertThat(studio.data("ram", 0, SECTORS)).isEqualTo(image);
    assertThat(studio.fails(254, "readcd dev=sim:ram,bad-sector=399 -w f=image"))
        .contains("verification failed");
  }

  @Test
  void writingRefusesOtherMediaAndTooMuch() {
    assertThat(studio.fails(255, "readcd dev=sim:cd,media=cd-r -w f=image"))
        .contains("use cdrecord");
    assertThat(studio.fails(255, "readcd dev=sim:ram,media=dvd-ram,capacity=384 -w f=image"))
        .contains("needs 400 sectors")
        .doesNotContain("addr:");
    studio.input = new ByteArrayInputStream(image);
    assertThat(studio.fails(255, "readcd dev=sim:ram,media=dvd-ram,capacity=384 -w f=-"))
        .contains("goes on after the 384 sectors");
  }

  @Test
  void theMenuTakesReadomsAnswers() throws IOException {
    studio.input =
        new ByteArrayInputStream(
            "11\r\nn\r\ncopy\r\n20\r\n10\r\n5\r\n11\n\n\n\n\n\n".getBytes(UTF_8));
    studio.ok("readom dev=sim:image");
    assertThat(studio.bytes("copy")).isEqualTo(sectors(20, 30));
    assertThat(studio.bytes("disk.out")).isEqualTo(image);
    assertThat(studio.fails(255, "readom dev=sim:image")).contains("no function was chosen");
    studio.input = new ByteArrayInputStream("2\n".getBytes(UTF_8));
    assertThat(studio.fails(255, "readom dev=sim:image")).contains("function 2 is refused");
  }

  private void burn(String media, String tracks) {
    studio.ok("cdrecord dev=sim:disc,media=" + media + " " + tracks);
  }

  private byte[] sectors(int first, int end) {
    return Arrays.copyOfRange(image, first * SECTOR, end * SECTOR);
  }

  private List<String> lost(String options) {
    return studio
        .fails(255, "readcd f=copy -noerror retries=1 " + options)
        .lines()
        .filter(line -> line.matches("\\d+"))
        .toList();
  }
}
