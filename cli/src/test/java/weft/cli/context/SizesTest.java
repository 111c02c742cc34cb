package weft.cli.context;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizesTest {
  @ParameterizedTest
  @CsvSource({
    "0,0 B",
    "999,999 B",
    "1000,1.0 kB",
    "999949,999.9 kB",
    "999950,1.0 MB",
    "68719476736,68.7 GB"
  })
  void anAmountHasAtMostFourDigits(long bytes, String words) {
    assertThat(Sizes.of(bytes)).isEqualTo(words);
  }

  @Test
  void progressHasBytesSpeedAndTimeLeft() {
    assertThat(Sizes.progress(0, 1_000_000_000, Duration.ofSeconds(2))).isEqualTo("0 B of 1.0 GB");
    assertThat(Sizes.progress(200_000_000, 1_000_000_000, Duration.ofSeconds(4)))
        .isEqualTo("200.0 MB of 1.0 GB, 50.0 MB/s, 16 s left");
    assertThat(Sizes.progress(2_000_000, 1_000_000_000, Duration.ofSeconds(4)))
        .isEqualTo("2.0 MB of 1.0 GB, 500.0 kB/s, 34 min left");
  }
}
