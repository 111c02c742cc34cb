package weft.scsi.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.scsi.command.DiscInformation.Status.APPENDABLE;
import static weft.scsi.command.DiscInformation.Status.CLOSED;
import static weft.scsi.simulator.Bench.assertRefused;
import static weft.scsi.simulator.Bench.hex;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.scsi.command.Opcode;
import weft.scsi.command.Request;
import weft.scsi.command.Writes;

class SimulatedFaultsTest {
  @TempDir Path dir;

  @Test
  void theCacheHidesABadSectorUntilItIsWrittenOver() throws IOException {
    try (Bench drive = open("bad-sector=0")) {
      byte[] data = drive.write(0, 1);
      assertThat(drive.reads.data(0, 1, 0)).isEqualTo(data);
      assertRefused("3/11/00", () -> drive.reads.fromMedium(0, 1, 0));
      drive.write(1, 1024);
      assertRefused("3/11/00", () -> drive.reads.data(0, 1, 0));
    }
  }

  @Test
  void c2PointersMarkExactlyTheWrongBytes() throws IOException {
    Files.write(dir.resolve("disc"), Bench.noise(300 * 2048));
    byte[] good;
    try (Bench drive = open("media=cd-r")) {
      good = drive.reads.raw(7, 1, false, false, 0);
    }
    try (Bench drive = open("media=cd-r,c2=7:40")) {
      byte[] found = drive.reads.raw(7, 1, true, false, 0);
      assertThat(IntStream.range(0, 2352).filter(at -> found[at] != good[at]).boxed().toList())
          .hasSize(40)
          .isEqualTo(
              IntStream.range(0, 2352)
                  .filter(at -> (found[2352 + at / 8] << at % 8 & 0x80) != 0)
                  .boxed()
                  .toList());
      assertRefused("3/11/00", () -> drive.reads.data(7, 1, 0));
      drive.device.controls().selectPage(ByteBuffer.allocate(12).put(0, hex("01 0a 21")));
      assertThat(drive.reads.data(7, 1, 0)).isEqualTo(Arrays.copyOfRange(found, 16, 2064));
    }
  }

  @Test
  void anUnderrunEndsTheTrackUnlessTheDriveIsProtected() throws IOException {
    try (Bench drive = open("media=cd-rw,underrun=20")) {
      drive.write(0, 16);
      assertRefused("3/0C/09", () -> drive.write(16, 16));
      assertRefused("5/21/02", () -> drive.write(16, 1));
      drive.writes.blank(1, 0, false);
      drive.select("41 04 08");
      assertThat(drive.track(32)).isZero();
    }
  }

  @Test
  void aDriveIsNotReadyForSoManyCommands() throws IOException {
    try (Bench drive = open("not-ready=2")) {
      List<Integer> codes = new ArrayList<>();
      for (int n = 0; n < 3; n++) {
        codes.add(
            drive
                .transport
                .execute(
                    new Request(
                        Opcode.TEST_UNIT_READY.cdb(),
                        Request.Direction.NONE,
                        ByteBuffer.allocate(0),
                        Duration.ZERO))
                .sense()
                .code());
      }
      assertThat(codes).containsExactly(4, 4, 0);
    }
  }

  @Test
  void aLockHoldsTheTrayAgainstCommandsButNotAgainstAPaperClip() throws IOException {
    try (Bench drive = open("tray-open=20")) {
      drive.device.controls().lockTray(true);
      assertRefused("5/53/02", () -> drive.device.tell(ByteBuffer.wrap(hex("1b 00 00 00 02 00"))));
      drive.write(0, 16);
      assertRefused("2/3A/02", () -> drive.write(16, 16));
      assertThat(drive.queries.hasMedium()).isFalse();
      drive.device.controls().load();
      assertRefused("6/28/00", () -> drive.write(16, 16));
      assertThat(drive.next()).isEqualTo(16);
    }
  }

  @Test
  void afterLostPowerTheDiscHoldsWhatWasWritten() throws IOException {
    try (Bench drive = open("power-lost=20")) {
      drive.write(0, 16);
      assertThatThrownBy(() -> drive.write(16, 16)).hasMessageContaining("lost power");
      assertThatThrownBy(drive::status).hasMessageContaining("lost power");
    }
    try (Bench drive = open("")) {
      assertThat(drive.status()).isEqualTo(APPENDABLE);
      assertThat(drive.next()).isEqualTo(16);
    }
  }

  @Test
  void aCloseErrorComesAlthoughTheDiscIsClosed() throws IOException {
    try (Bench drive = open("media=bd-r,close-error")) {
      drive.track(32);
      assertRefused("5/24/00", () -> drive.close(Writes.FINALISE_BD));
      assertThat(drive.status()).isEqualTo(CLOSED);
    }
  }

  @Test
  void theTraceHasEachCommandWithItsDataAndStatus() throws IOException {
    try (Bench drive = open("trace=sent")) {
      drive.queries.hasMedium();
      assertRefused("5/24/00", () -> drive.writes.write(0, 1, hex("abcd")));
    }
    assertThat(dir.resolve("sent"))
        .hasBinaryContent(
            hex(
                "00000006 000000000000 00000000 00  0000000a 2a000000000000000100 00000002 abcd 02"));
  }

  private Bench open(String options) throws IOException {
    return new Bench(dir.resolve("disc"), options);
  }
}
