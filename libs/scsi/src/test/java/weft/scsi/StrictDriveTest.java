package weft.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.scsi.Drive.SECTOR;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Opcode;
import weft.scsi.command.Queries;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Sense;
import weft.scsi.command.Transport;

/** What real drives refuse, or do worse than a kind one would. */
class StrictDriveTest {
  @TempDir Path dir;

  private interface Quirk {
    Reply execute(Request request, Transport simulator) throws IOException;
  }

  @ParameterizedTest
  @CsvSource({"cd-r,true", "dvd+r,true", "dvd+r-dl,true", "dvd-r,false", "bd-r,false"})
  void trackFfNamesTheNextTrackOnlyOnCdAndDvdPlusR(String media, boolean known) throws IOException {
    try (Drive drive = Drive.open(name("media=" + media))) {
      Queries queries = drive.device().queries();

      assertThat(Device.ifSupported(() -> queries.track(Queries.NEXT_TRACK)).isPresent())
          .isEqualTo(known);
      assertThat(drive.inspect()).isInstanceOf(Tray.Blank.class);
    }
  }

  @Test
  void aBdRTakesASecondSessionByItsTrackNumber() throws IOException {
    try (Drive drive = Drive.open(name("media=bd-r"))) {
      recorder(drive).append(image(64), 0);
      long next = ((Tray.Open) drive.inspect()).next();

      assertThat(recorder(drive).append(image(32), next).warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"dvd+r-dl", "dvd-r", "bd-r", "cd-r"})
  void closingMayTakeTwoHoursAndTheDriveIsPolledMeanwhile(String media) throws IOException {
    List<Byte> immediate = new ArrayList<>();
    Quirk watched =
        (request, simulator) -> {
          if (is(request, Opcode.CLOSE_TRACK_SESSION)) {
            immediate.add(request.cdb().get(1));
          }
          return simulator.execute(request);
        };

    assertThat(burn("close-time=120,media=" + media, watched).warnings()).isEmpty();
    assertThat(immediate).containsOnly((byte) 1);
  }

  @Test
  void aShortReadWithGoodStatusIsNeverTakenForZeros() throws IOException {
    try (Drive drive = Drive.open(name("media=dvd-ram,capacity=4096"))) {
      drive.device().writes().write(40, 16, Files.readAllBytes(image(16)));
      drive.device().writes().synchronizeCache();
    }

    try (Drive drive = Drive.open(name("short-read=40"))) {
      assertThat(drive.inspect()).isInstanceOf(Tray.Closed.class);
      assertThatThrownBy(() -> drive.read(32, 16))
          .hasMessageContaining("status GOOD, with 16384 bytes missing");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"READ_DISC_INFORMATION", "READ_TRACK_INFORMATION", "GET_CONFIGURATION"})
  void anEmptyAnswerDoesNotMakeAUsedDiscBlank(Opcode silent) throws IOException {
    try (Drive drive = Drive.open(name("media=dvd+r"))) {
      recorder(drive).append(image(64), 0);
    }
    Quirk mute =
        (request, simulator) ->
            is(request, silent)
                ? Reply.GOOD.withMissing(request.data().capacity())
                : simulator.execute(request);

    assertThatThrownBy(() -> burn("", mute)).hasMessageContaining("bytes missing");
  }

  @Test
  void aShortWriteEndsTheBurn() {
    Quirk drops =
        (request, simulator) ->
            simulator.execute(request).withMissing(is(request, Opcode.WRITE) ? SECTOR : 0);

    assertThatThrownBy(() -> burn("", drops)).hasMessageContainingAll("WRITE", "bytes missing");
  }

  @ParameterizedTest
  @EnumSource(names = {"DVD_R", "DVD_PLUS_R_DL", "BD_R", "BD_RE"})
  void aSpeedIsSetUpToTheDiscsEndAndNoFurther(Medium medium) throws IOException {
    try (Drive drive = Drive.open(name("media=" + medium.title()))) {
      Device device = drive.device();
      int twice = (int) Math.ceil(2 * medium.family().singleSpeed());
      byte[] endless = new byte[28];
      ByteBuffer.wrap(endless).putInt(8, Integer.MAX_VALUE);

      device.controls().setSpeed(medium, twice, twice);

      assertThat((int) device.queries().modePage(0x2A).getChar(28)).isEqualTo(twice);
      assertThatThrownBy(
              () -> device.tell(Opcode.SET_STREAMING.cdb().putShort(9, (short) 28), endless))
          .hasMessageContaining("5/26/00");
    }
  }

  @Test
  void aDriveThatIgnoresForceUnitAccessCannotVerifyFromItsCache() {
    assertThatThrownBy(
            () -> burn("ignore-fua,bad-sector=77", (request, drive) -> drive.execute(request)))
        .hasMessageContaining("verification failed: sector 77 is unreadable");
  }

  @Test
  void aTrayWithNoMotorStaysShut() throws IOException {
    try (Drive drive = Drive.open(name("manual-tray"))) {
      assertThat(recorder(drive).burn(image(64)).warnings()).isEmpty();
      assertThat(drive.inspect()).isInstanceOf(Tray.Closed.class);
    }
  }

  @Test
  void anOlderDriveIsReloadedOnTrialAndADiscThatStaysOutsideIsStillGood() throws IOException {
    assertThat(burn("manual-tray", StrictDriveTest::withoutLoadBit).warnings())
        .singleElement()
        .asString()
        .contains("did not take the disc back in");
  }

  @Test
  void aDriveWithNoUnderrunProtectionIsNotAskedForIt() throws IOException {
    Quirk old =
        (request, simulator) -> {
          if (is(request, Opcode.MODE_SELECT) && (request.data().get(10) & 0x40) != 0) {
            return Reply.refused(Sense.INVALID_PARAMETER);
          }
          Reply reply = simulator.execute(request);
          if (is(request, Opcode.MODE_SENSE) && request.cdb().get(2) == 0x2A) {
            request.dataBytes()[12] &= 0x7F;
          }
          return reply;
        };

    assertThat(burn("media=cd-r", old).warnings()).isEmpty();
  }

  private static Reply withoutLoadBit(Request request, Transport simulator) throws IOException {
    Reply reply = simulator.execute(request);
    if (is(request, Opcode.GET_CONFIGURATION) && request.cdb().getChar(2) == 3) {
      request.data().put(10, (byte) 3);
    }
    return reply;
  }

  private static boolean is(Request request, Opcode opcode) {
    return Opcode.of(request.opcode()).orElseThrow() == opcode;
  }

  private Recorder.Verified burn(String options, Quirk quirk) throws IOException {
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
      return recorder(new Drive("drive", quirky)).burn(image(400));
    }
  }

  private static Recorder recorder(Drive drive) {
    return new Recorder(drive, (_, _, _, _) -> {});
  }

  private DeviceName name(String options) {
    return DeviceName.parse(
        "sim:" + dir.resolve("disc") + (options.isEmpty() ? "" : ",") + options);
  }

  private Path image(int sectors) throws IOException {
    byte[] data = new byte[sectors * SECTOR];
    new Random(sectors).nextBytes(data);
    return Files.write(dir.resolve("image"), data);
  }
}
