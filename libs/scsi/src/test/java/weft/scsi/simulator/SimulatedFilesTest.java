package weft.scsi.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.command.Device;
import weft.scsi.command.Opcode;
import weft.scsi.command.Request;
import weft.scsi.command.SystemException;

class SimulatedFilesTest {
  @TempDir Path dir;

  @Test
  void aSecondOpenerFindsTheDriveBusy() throws IOException {
    try (Bench _ = open("")) {
      assertThatThrownBy(() -> open(""))
          .isInstanceOfSatisfying(
              SystemException.class, e -> assertThat(e.errno()).isEqualTo(SystemException.BUSY));
    }
  }

  @Test
  void withoutItsFileADiscIsABlankWhateverLiesBesideIt() throws IOException {
    try (Bench drive = open("media=cd-r")) {
      drive.select("01 00 00");
      drive.writes.write(0, 10, Bench.noise(10 * 2352));
    }
    assertThatThrownBy(() -> open("media=dvd-r"))
        .hasMessageContaining("says that the disc is a CD-R");
    Files.delete(dir.resolve("disc"));
    try (Bench drive = open("media=cd-r")) {
      drive.track(300);
      assertThat(drive.reads.fromMedium(0, 300, 0)).isEqualTo(Bench.noise(300 * 2048));
    }
    assertThat(dir.resolve("disc.raw")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "disc 1,disc 2,has format version 2",
    "end=16,end=x,is damaged",
    "tracks=1,tracks=2,a track is missing",
    "DVD+R,tape,unknown medium"
  })
  void aStateThatIsNotOursIsRefusedByName(String from, String to, String cause) throws IOException {
    try (Bench drive = open("")) {
      drive.track(16);
    }
    Path state = dir.resolve("disc.state");
    Files.writeString(state, Files.readString(state).replace(from, to));
    assertThatThrownBy(() -> open("")).hasMessageContainingAll(state.toString(), cause);
  }

  @Test
  void aStateSavedByAnEditorReadsTheSame() throws IOException {
    try (Bench drive = open("media=bd-r")) {
      drive.track(32);
    }
    Path state = dir.resolve("disc.state");
    Files.writeString(state, "\uFEFF" + Files.readString(state).replace("\n", " \r\n\r\n"));
    try (Bench drive = open("")) {
      assertThat(drive.next()).isEqualTo(32);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"cd-rw", "dvd-rw", "dvd-r-dl", "dvd+r-dl", "dvd+rw", "bd-r"})
  void randomCommandsGetAnAnswerAndLeaveADiscThatLoads(String media) throws IOException {
    Random random = new Random(media.hashCode());
    List<Opcode> opcodes = List.of(Opcode.values());
    for (int round = 0; round < 4; round++) {
      try (Bench drive = open("media=" + media + ",capacity=20000")) {
        for (int n = 0; n < 1500; n++) {
          Opcode opcode = opcodes.get(random.nextInt(opcodes.size()));
          Request request = randomRequest(opcode, random);
          assertThatCode(() -> drive.transport.execute(request))
              .as(request::describe)
              .doesNotThrowAnyException();
          if (opcode == Opcode.START_STOP_UNIT) {
            drive.device.controls().load();
          }
        }
        drive.queries.hasMedium();
        Device.ifSupported(() -> drive.write(drive.next(), 32));
      }
    }
  }

  private static Request randomRequest(Opcode opcode, Random random) {
    ByteBuffer cdb = opcode.cdb();
    for (int changes = random.nextInt(5); changes > 0; changes--) {
      cdb.put(
          random.nextInt(1, cdb.capacity()), (byte) random.nextInt(random.nextBoolean() ? 4 : 256));
    }
    byte[] data = Bench.noise(List.of(0, 1, 2, 12, 2048, 2352).get(random.nextInt(6)));
    return new Request(
        cdb,
        random.nextBoolean() ? Request.Direction.TO_DEVICE : Request.Direction.FROM_DEVICE,
        ByteBuffer.wrap(data),
        Duration.ZERO);
  }

  private Bench open(String options) throws IOException {
    return new Bench(dir.resolve("disc"), options);
  }
}
