package weft.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.scsi.Mmc.SECTOR;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.scsi.Request.Direction;
import weft.testing.Command;

class SimulatedRecorderTest {
  private static final byte[] BLOCK = new byte[16 * SECTOR];

  @TempDir Path dir;

  @Test
  void aDvdIsWrittenInOrderThenFlushedThenClosed() throws IOException {
    try (Transport simulator = connect("")) {
      Mmc mmc = new Mmc("drive", simulator);
      refused("5/21/00", () -> mmc.read(0, 1));
      refused("5/2C/00", () -> mmc.close(Mmc.FINALISE, 0));
      refused("5/21/02", () -> mmc.write(16, BLOCK));
      mmc.write(0, BLOCK);
      refused("5/21/02", () -> mmc.write(0, BLOCK));
      refused("5/2C/00", () -> mmc.close(Mmc.CLOSE_TRACK, 1));
      mmc.synchronizeCache();
      refused("5/72/03", () -> mmc.close(Mmc.FINALISE, 0));
      refused("5/24/00", () -> mmc.close(Mmc.CLOSE_TRACK, 2));
      mmc.close(Mmc.CLOSE_TRACK, 1);
      mmc.close(Mmc.FINALISE, 0);
      refused("5/21/02", () -> mmc.write(16, BLOCK));
      refused("5/24/00", mmc::nextTrack);
      refused("5/21/00", () -> mmc.read(16, 1));
    }
    assertThat(dir.resolve("disc.state"))
        .hasContent("weft-simulated-disc 1\nmedium DVD+R\nsession closed\ntrack-sectors 16\n");
  }

  @Test
  void aCdNeedsWriteParametersAndEndsInTwoUnreadableSectors() throws IOException {
    try (Transport simulator = connect(",media=cd-r")) {
      Mmc mmc = new Mmc("drive", simulator);
      refused("5/64/00", () -> mmc.write(0, BLOCK));
      mmc.selectTrackAtOnce();
      mmc.write(0, BLOCK);
      refused("5/2C/00", mmc::selectTrackAtOnce);
      refused("5/72/03", () -> mmc.close(Mmc.CLOSE_SESSION, 0));
      mmc.synchronizeCache();
      refused("5/24/00", () -> mmc.close(Mmc.FINALISE, 0));
      mmc.close(Mmc.CLOSE_SESSION, 0);

      assertThat(mmc.recordedSectors()).isEqualTo(302);
      assertThat(mmc.read(299, 1)).hasSize(SECTOR);
      refused("5/64/00", () -> mmc.read(300, 2));
      refused("5/21/00", () -> mmc.read(302, 1));
    }
  }

  @Test
  void malformedCommandsGetTheirSenseCodes() throws IOException {
    try (Transport simulator = connect("")) {
      assertThat(send(simulator, "a10000000000000000000000", 0)).isEqualTo(Sense.INVALID_OPCODE);
      assertThat(send(simulator, "2a0000000000", 0)).isEqualTo(Sense.INVALID_FIELD);
      assertThat(send(simulator, "2a000000000000000200", SECTOR)).isEqualTo(Sense.INVALID_FIELD);
      assertThat(send(simulator, "55100000000000003c00", 60)).isEqualTo(Sense.INVALID_PARAMETER);
    }
  }

  @Test
  void theRecorderIsHeldAgainstThisProcessAndOthers() throws IOException {
    Command other =
        Command.of(
            Path.of(System.getProperty("java.home"), "bin/java"),
            "-cp",
            System.getProperty("java.class.path"),
            Opener.class.getName(),
            "sim:" + dir.resolve("disc"));
    try (Transport _ = connect("")) {
      assertThatThrownBy(() -> connect("")).hasMessageContaining("the drive is busy");
      assertThat(other.run().err()).contains("the drive is busy");
    }
    other.succeed();
    assertThat(dir).isEmptyDirectory();
  }

  static final class Opener {
    private Opener() {}

    public static void main(String[] arguments) throws IOException {
      Drive.open(DeviceName.parse(arguments[0])).close();
    }
  }

  @Test
  void aMissingFileIsABlankWhateverStateWasLeftBehind() throws IOException {
    state("weft-simulated-disc 1\nmedium CD-R\nsession closed\ntrack-sectors 300\n");
    try (Drive drive = new Drive("drive", connect(""))) {
      assertThat(drive.inspect()).isEqualTo(new Tray.Blank("DVD+R", 2_295_104));
      assertThatThrownBy(() -> drive.read(16, 1)).hasMessageContaining("holds a blank DVD+R");
    }
  }

  @Test
  void aStateThatIsNewerDamagedOrContradictedIsRefusedByName() throws IOException {
    Files.write(dir.resolve("disc"), BLOCK);
    state("weft-simulated-disc 2\n");
    assertThatThrownBy(() -> connect("")).hasMessageContaining("format version 2");
    state("weft-simulated-disc 1\nmedium CD-R\n");
    assertThatThrownBy(() -> connect("")).hasMessageContaining("disc.state is damaged");
    state("weft-simulated-disc 1\r\nmedium CD-R\r\n\r\nsession closed\r\ntrack-sectors 16\r\n");
    assertThatThrownBy(() -> connect(",media=dvd+r")).hasMessageContaining("the disc is a CD-R");
  }

  private void state(String text) throws IOException {
    Files.writeString(dir.resolve("disc.state"), text);
  }

  private Transport connect(String options) throws IOException {
    return DeviceName.parse("dev=sim:" + dir.resolve("disc") + options).connect();
  }

  private static Sense send(Transport simulator, String cdb, int bytes) throws IOException {
    ByteBuffer block = ByteBuffer.wrap(HexFormat.of().parseHex(cdb));
    return simulator
        .execute(new Request(block, Direction.TO_DEVICE, ByteBuffer.allocate(bytes), Duration.ZERO))
        .sense();
  }

  private static void refused(String sense, ThrowingCallable command) {
    assertThatThrownBy(command).isInstanceOf(ScsiException.class).hasMessageContaining(sense);
  }
}
