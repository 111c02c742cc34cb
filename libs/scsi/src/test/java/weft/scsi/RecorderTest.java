package weft.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.scsi.Drive.SECTOR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Sha256;
import weft.scsi.command.Medium;
import weft.scsi.command.Opcode;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Sense;
import weft.scsi.command.Transport;
import weft.scsi.recording.DiscMaintenance;

class RecorderTest {
  @TempDir Path dir;

  /** Stands between the recipe and the simulator, as a drive with a quirk. */
  private interface Quirk {
    Reply execute(Request request, Transport simulator) throws IOException;
  }

  @ParameterizedTest
  @CsvSource({
    "dvd+r,1,16,16",
    "dvd+r,1031,1040,1040",
    "dvd+r,320,320,320",
    "cd-r,7,300,302",
    "CD-R,1031,1031,1033"
  })
  void aBurnLeavesAClosedDiscWithTheImage(String media, int sectors, int track, int reported)
      throws IOException {
    Path image = image(sectors);

    Recorder.Verified verified = burn(",media=" + media, image);

    assertThat(verified.sha256()).isEqualTo(Sha256.of(image));
    assertThat(verified.warnings()).isEmpty();
    assertThat(disc()).hasBinaryContent(Arrays.copyOf(Files.readAllBytes(image), track * SECTOR));
    try (Drive drive = Drive.open(name(""))) {
      assertThat(drive.read(0, sectors)).isEqualTo(Files.readAllBytes(image));
      assertThat(drive.inspect()).isEqualTo(new Tray.Closed(verified.medium(), reported));
      assertThat(recorder(drive).digest(0, sectors, false)).isEqualTo(verified.sha256());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cd-rw",
        "dvd-r",
        "dvd-rw",
        "dvd+rw",
        "dvd-r-dl",
        "dvd+r-dl",
        "dvd-ram",
        "bd-r",
        "bd-re"
      })
  void everyMediumTakesOneVerifiedBurnAndNoSecond(String media) throws IOException {
    Path image = image(1031);

    assertThat(burn(",capacity=4096,media=" + media, image).warnings()).isEmpty();

    assertThatThrownBy(() -> burn("", image)).hasMessageContaining("with data; load a blank");
  }

  @Test
  void aFormattedDiscWithDataFarFromItsStartIsNotWrittenOver() throws IOException {
    try (Drive drive = Drive.open(name(",media=dvd-ram,capacity=4096"))) {
      if (DiscMaintenance.isUnformatted(drive.device(), Medium.DVD_RAM)) {
        DiscMaintenance.format(drive.device(), Medium.DVD_RAM);
      }
      drive.device().writes().write(4000, 16, Files.readAllBytes(image(16)));
      drive.device().writes().synchronizeCache();
    }

    assertThatThrownBy(() -> burn("", image(16)))
        .hasMessageContaining("with data after its first sectors");
  }

  @Test
  void progressPassesThroughEachPhaseToItsEnd() throws IOException {
    List<String> seen = new ArrayList<>();
    try (Drive drive = Drive.open(name(""))) {
      new Recorder(drive, (phase, done, all, _) -> seen.add(phase + " " + done + "/" + all))
          .burn(image(40));
    }
    assertThat(seen)
        .containsExactly(
            "WRITING 32/40",
            "WRITING 40/40",
            "CLOSING 40/40",
            "VERIFYING 32/40",
            "VERIFYING 40/40");
  }

  @ParameterizedTest
  @ValueSource(strings = {"dvd+r", "cd-r"})
  void verificationReadsTheMediumAndNotTheDrivesCache(String media) {
    assertThatThrownBy(() -> burn(",bad-sector=77,media=" + media, image(400)))
        .hasMessageContaining("verification failed: sector 77 is unreadable")
        .hasMessageContaining("READ [28 08 00 00 00 4D 00 00 01 00]")
        .hasMessageContaining("CHECK CONDITION, sense 3/11/00 (medium error: unrecovered read");
  }

  @Test
  void theCacheHidesABadSectorFromReadsThatAllowIt() throws IOException {
    Path image = image(400);

    assertThat(burn(",bad-sector=77,ignore-fua,manual-tray", image).sha256())
        .isEqualTo(Sha256.of(image));

    assertThat(Files.mismatch(image, disc())).isEqualTo(77 * SECTOR);
    try (Drive drive = Drive.open(name(""))) {
      assertThatThrownBy(() -> drive.read(77, 1)).hasMessageContaining("3/11/00");
    }
  }

  @Test
  void aDiscWhoseDataStartsWithZerosIsNotBlank() throws IOException {
    byte[] data = new byte[40 * SECTOR];
    data[32 * SECTOR] = 1;
    Files.write(disc(), data);

    assertThatThrownBy(() -> burn("", image(16)))
        .hasMessageEndingWith("holds a DVD+R with data; load a blank");
    assertThat(disc()).hasBinaryContent(data);
  }

  @Test
  void aBurnThatWasCutOffLeavesADiscThatIsNeitherWrittenNorTrusted() throws IOException {
    Quirk powerCut =
        (request, simulator) -> {
          if (is(request, Opcode.WRITE) && request.cdb().getInt(2) == 32) {
            throw new IOException("power cut");
          }
          return simulator.execute(request);
        };
    assertThatThrownBy(() -> burn("", image(64), powerCut)).hasMessage("power cut");

    assertThatThrownBy(() -> burn("", image(64))).hasMessageContaining("is not closed");
    try (Drive drive = Drive.open(name(""))) {
      assertThatThrownBy(() -> recorder(drive).digest(0, 32, false))
          .hasMessageContaining("is not closed");
    }
    assertThat(disc()).hasSize(32 * SECTOR);
  }

  @Test
  void anErrorOnClosingWithAFullMatchIsAWarning() throws IOException {
    Quirk grumbles =
        (request, simulator) -> {
          Reply reply = simulator.execute(request);
          return finalises(request) ? Reply.refused(Sense.INVALID_FIELD) : reply;
        };
    assertThat(burn("", image(64), grumbles).warnings())
        .singleElement()
        .asString()
        .contains("CLOSE TRACK SESSION", "5/24/00");
  }

  @Test
  void aDiscThatStaysOpenDoesNotCount() {
    Quirk neverCloses =
        (request, simulator) ->
            finalises(request) ? Reply.refused(new Sense(3, 0x72, 0)) : simulator.execute(request);
    assertThatThrownBy(() -> burn("", image(64), neverCloses))
        .hasMessageContainingAll("verification failed", "is not closed", "3/72/00");
  }

  @Test
  void wrongBytesWithGoodStatusFailVerification() {
    Quirk lies =
        (request, simulator) -> {
          Reply reply = simulator.execute(request);
          if (is(request, Opcode.READ) && request.cdb().getInt(2) == 32) {
            request.dataBytes()[SECTOR] ^= 1;
          }
          return reply;
        };
    assertThatThrownBy(() -> burn("", image(64), lies))
        .hasMessage("verification failed: sector 33 differs from the image");
  }

  @Test
  void aBusyDriveIsWaitedForAndAResetIsRetried() throws IOException {
    AtomicInteger calls = new AtomicInteger();
    Quirk slow =
        (request, simulator) ->
            calls.getAndIncrement() % 2 == 1
                ? simulator.execute(request)
                : Reply.refused(
                    request.direction() == Request.Direction.FROM_DEVICE
                        ? new Sense(6, 0x29, 0)
                        : new Sense(2, 0x04, 8));
    assertThat(burn("", image(64), slow).warnings()).isEmpty();
  }

  @Test
  void aDiscChangedBeforeTheFirstWriteIsLeftAlone() {
    AtomicInteger writes = new AtomicInteger();
    Quirk swapped =
        (request, simulator) ->
            is(request, Opcode.WRITE) && writes.getAndIncrement() == 0
                ? Reply.refused(new Sense(6, 0x28, 0))
                : simulator.execute(request);
    assertThatThrownBy(() -> burn("", image(16), swapped))
        .hasMessageContaining("the medium may have changed");
    assertThat(disc()).doesNotExist();
  }

  @Test
  void anImageTooLargeIsRefusedBeforeAnyWrite() {
    Quirk small =
        (request, simulator) -> {
          Reply reply = simulator.execute(request);
          if (is(request, Opcode.READ_TRACK_INFORMATION)) {
            request.data().putInt(16, 48);
          }
          return reply;
        };
    assertThatThrownBy(() -> burn("", image(49), small))
        .hasMessageContaining("needs 64 sectors, and the DVD+R holds 48");
    assertThat(disc()).doesNotExist();
  }

  @Test
  void otherDevicesAndMediaAreRefusedByName() {
    assertThatThrownBy(() -> burn("", image(16), answering(Opcode.INQUIRY, 0, 0)))
        .hasMessageContaining("not an optical drive");
    assertThatThrownBy(() -> burn("", image(16), answering(Opcode.GET_CONFIGURATION, 7, 0x51)))
        .hasMessageContaining("a disc of profile 0051, which Weft cannot write");
    Quirk empty =
        (request, simulator) ->
            is(request, Opcode.TEST_UNIT_READY)
                ? Reply.refused(new Sense(2, 0x3A, 1))
                : simulator.execute(request);
    assertThatThrownBy(() -> burn("", image(16), empty)).hasMessageContaining("holds no disc");
  }

  private static Quirk answering(Opcode opcode, int index, int value) {
    return (request, simulator) -> {
      Reply reply = simulator.execute(request);
      if (is(request, opcode)) {
        request.data().put(index, (byte) value);
      }
      return reply;
    };
  }

  private static boolean is(Request request, Opcode opcode) {
    return Opcode.of(request.opcode()).orElseThrow() == opcode;
  }

  private static boolean finalises(Request request) {
    return is(request, Opcode.CLOSE_TRACK_SESSION)
        && request.cdb().get(2) == weft.scsi.command.Writes.FINALISE_DVD_PLUS;
  }

  private Recorder.Verified burn(String options, Path image) throws IOException {
    return burn(options, image, (request, simulator) -> simulator.execute(request));
  }

  private Recorder.Verified burn(String options, Path image, Quirk quirk) throws IOException {
    try (Transport simulator = name(options).connect()) {
      Transport quirky =
          new Transport() {
            @Override
            public Reply execute(Request request) throws IOException {
              return quirk.execute(request, simulator);
            }

            @Override
            public void close() {}
          };
      return recorder(new Drive("drive", quirky)).burn(image);
    }
  }

  private static Recorder recorder(Drive drive) {
    return new Recorder(drive, (_, _, _, _) -> {});
  }

  private DeviceName name(String options) {
    return DeviceName.parse("sim:" + disc() + options);
  }

  private Path disc() {
    return dir.resolve("disc.iso");
  }

  private Path image(int sectors) throws IOException {
    byte[] data = new byte[sectors * SECTOR];
    new Random(sectors).nextBytes(data);
    return Files.write(dir.resolve("image"), data);
  }
}
