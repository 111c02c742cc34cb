package weft.scsi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.testing.Command;

class DeviceNameTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sim:x,media=bd-rom   | no medium 'bd-rom'
          sim:x,speed=4        | no option 'speed'
          sim:x,bad-sector=-1  | not '-1'
          dev=sim:             | names no file
          dev=1,x,0            | is not a device
          REMOTE:-oEvil:1,0,0  | is not a host
          """)
  void whatIsNotUnderstoodIsRefusedByName(String name, String message) {
    assertThatThrownBy(() -> DeviceName.parse(name))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void devicesAreToldFromImageFiles() {
    assertThat(DeviceName.isDevice("sim:a.iso")).isTrue();
    assertThat(DeviceName.isDevice("/dev/sr0")).isTrue();
    assertThat(DeviceName.isDevice("discs/a.iso")).isFalse();
    assertThat(DeviceName.parse("dev=/dev/sr0").simulatedDisc()).isEmpty();
    assertThat(DeviceName.parse("dev=sim:/a,media=cd-r").simulatedDisc()).contains(Path.of("/a"));
  }

  @Test
  void aPathThatIsNoDriveSaysWhatItIs(@TempDir Path dir) throws IOException {
    Command.of("mkfifo", dir.resolve("pipe")).succeed();
    Files.createFile(dir.resolve("file"));

    assertThatThrownBy(() -> open(dir.resolve("pipe"))).hasMessageEndingWith("not a SCSI device");
    assertThatThrownBy(() -> open(dir.resolve("file"))).hasMessageContaining("not a drive");
    assertThatThrownBy(() -> open(dir.resolve("none"))).hasMessageContaining("no such drive");
  }

  private static void open(Path path) throws IOException {
    Drive.open(DeviceName.parse(path.toString())).close();
  }
}
