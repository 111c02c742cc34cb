package weft.scsi.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;

class TimingDriveTest {
  @Test
  void aHostThatPausesForLongerThanTheBufferLastsCausesAnUnderrun() throws IOException {
    AtomicLong nanos = new AtomicLong();
    TimingDrive drive = new TimingDrive(Medium.DVD_R, 65_536, false, nanos::get);
    Device device = new Device("timed", drive, Duration.ofSeconds(1));
    device.controls().setSpeed(Medium.DVD_R, 1385, 1385);
    device.writes().write(0, 32, new byte[65_536]);

    // At single speed the buffer lasts 47 ms.
    nanos.addAndGet(Duration.ofMillis(45).toNanos());
    device.writes().write(32, 16, new byte[32_768]);
    nanos.addAndGet(Duration.ofMillis(30).toNanos());

    assertThatThrownBy(() -> device.writes().write(48, 16, new byte[32_768]))
        .hasMessageContaining("loss of streaming");
    assertThat(drive.underruns()).isEqualTo(1);
  }
}
