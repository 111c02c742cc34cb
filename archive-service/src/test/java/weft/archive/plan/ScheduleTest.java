package weft.archive.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @ParameterizedTest
  @CsvSource({
    "2027-03-27T12:00:00Z, 2027-03-28T01:00:00Z, 2027-03-29T00:00:00Z",
    "2027-10-30T12:00:00Z, 2027-10-31T00:00:00Z, 2027-11-01T01:00:00Z"
  })
  void theNightsOnWhichTheClocksChangeHaveOneRunEach(
      Instant from, Instant thatNight, Instant nextNight) {
    Schedule schedule = new Schedule(" 0  2 * * * ", BERLIN);

    assertThat(schedule.next(from)).contains(thatNight);
    assertThat(schedule.next(thatNight.plusMillis(1500))).contains(nextNight);
  }

  @Test
  void sixFieldsStartWithSeconds() {
    assertThat(new Schedule("*/5 * * * * *", BERLIN).next(Instant.ofEpochMilli(1500)))
        .contains(Instant.ofEpochSecond(5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nightly", "0 25 * * *", "0 2 * *", "0 2 30 2 *"})
  void whatIsNoScheduleIsRefusedByName(String cron) {
    assertThatThrownBy(() -> new Schedule(cron, BERLIN)).hasMessageStartingWith("'" + cron + "'");
  }
}
