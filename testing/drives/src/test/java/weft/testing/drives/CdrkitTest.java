package weft.testing.drives;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.DeviceName;
import weft.scsi.command.Device;

/** wodim and readom accept the simulated recorder. */
@Tag("slow")
class CdrkitTest {
  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(strings = {"-tao", "-sao", "-raw16", "-raw96p", "-raw96r"})
  void aMixedDiscReadsBackWithItsTableOfContents(String mode) throws IOException {
    byte[] data = file("data", 400 * 2048);
    byte[] samples = file("samples", 320 * 2352);
    Cdrkit drive = new Cdrkit(dir, "sim:disc,media=cd-r");
    drive.wodim(mode, "-data", "data", "-audio", "-swab", "-preemp", "samples");
    Matcher audio =
        Pattern.compile("track: +2 lba: +(\\d+) .* control: 1 ").matcher(drive.wodim("-toc").out());
    assertThat(audio.find()).isTrue();
    try (Device device =
        new Device(
            "drive",
            DeviceName.parse("sim:" + dir.resolve("disc")).connect(),
            Duration.ofMinutes(1))) {
      assertThat(device.reads().fromMedium(0, 400, 0)).isEqualTo(data);
      assertThat(device.reads().raw(Integer.parseInt(audio.group(1)), 320, false, false, 0))
          .isEqualTo(samples);
    }
  }

  @Test
  void aCloneOfACloneIsTheSame() throws IOException {
    Files.write(dir.resolve("disc"), file("data", 400 * 2048));
    new Cdrkit(dir, "sim:disc,media=cd-r").readom("-clone", "f=first");
    Cdrkit copy = new Cdrkit(dir, "sim:copy,media=cd-r");
    copy.wodim("-clone", "-raw96r", "first");
    copy.readom("-clone", "f=second");
    assertThat(dir.resolve("second"))
        .hasSize(400 * 2448)
        .hasSameBinaryContentAs(dir.resolve("first"));
    assertThat(dir.resolve("copy")).hasSameBinaryContentAs(dir.resolve("data"));
  }

  private byte[] file(String name, int length) throws IOException {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    Files.write(dir.resolve(name), bytes);
    return bytes;
  }
}
