package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Errands;

class ScrubberTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({"'',0", "',bad-sector=3,bad-sector=200',2", "',misread=40',1"})
  void theDiscInTheTrayIsKnownByItsStampAndEverySectorIsJudged(String fault, int damaged)
      throws IOException {
    try (Bench bench = new Bench(dir)) {
      Disc other = Bench.catalogued(bench.burn(FakeServices.plan(null, false), 1, List.of()));
      Disc disc = Bench.catalogued(bench.burn(FakeServices.plan(null, false), 2, List.of()));
      bench.start("sim:" + disc.location() + fault);
      bench.recorderState.look();
      bench.services.errands = new Errands(false, List.of(other, disc));

      bench.scrubber.round();

      assertThat(bench.services.readings).containsOnlyKeys(disc.name());
      assertThat(bench.services.readings.get(disc.name()))
          .returns((long) damaged, DiscReading::damaged)
          .returns(0L, DiscReading::lost)
          .returns(bench.recorderState.recorder().identity(), DiscReading::drive);
    }
  }

  @Test
  void theTrayIsOpenedOnRequest() throws IOException {
    try (Bench bench = new Bench(dir)) {
      bench.start("sim:" + dir.resolve("disc") + ",trace=trace");
      bench.recorderState.look();
      bench.services.errands = new Errands(true, List.of());

      bench.scrubber.round();

      assertThat(Files.readAllBytes(dir.resolve("trace")))
          .as("START STOP UNIT")
          .containsSequence(0x1B, 0, 0, 0, 2, 0);
      assertThat(bench.services.errands.eject()).isFalse();
    }
  }
}
