package weft.embedded;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static weft.embedded.Alarm.Kind.PART_DOWN;
import static weft.embedded.Alarm.Kind.PART_KEEPS_DYING;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RestartsTest {
  private Restarts restarts = new Restarts(StackPart.ARCHIVE, Path.of("log"), List.of());
  private Duration now = Duration.ZERO;

  @Test
  void theWaitDoublesUpToAMinuteAndStartsOverOnceThePartHasSettled() {
    assertThat(Stream.generate(this::secondsAfterDeath).limit(8).toList())
        .containsExactly(1, 2, 4, 8, 16, 32, 60, 60);

    staysUpFor(ofSeconds(30));
    assertThat(secondsAfterDeath()).isEqualTo(60);
    staysUpFor(ofMinutes(1));
    assertThat(secondsAfterDeath()).isEqualTo(1);
  }

  @Test
  void deathsThatAreHoursApartAreEachAnAlarmUntilThePartIsReady() {
    for (int death = 0; death < 5; death++) {
      secondsAfterDeath();
      assertThat(kinds()).containsExactly(PART_DOWN);
      staysUpFor(Duration.ofHours(2));
      assertThat(kinds()).isEmpty();
    }
  }

  @Test
  void theThirdDeathInAnHourIsAnAlarmUntilThePartHasStayedUpForTenMinutes() {
    for (int death = 0; death < 3; death++) {
      assertThat(kinds()).isEmpty();
      secondsAfterDeath();
      staysUpFor(ofMinutes(9));
    }
    assertThat(kinds()).containsExactly(PART_KEEPS_DYING);

    secondsAfterDeath();
    assertThat(kinds()).containsExactly(PART_KEEPS_DYING);
    staysUpFor(ofMinutes(10));
    assertThat(kinds()).isEmpty();
  }

  @Test
  void aNewSupervisorClearsNoAlarmBeforeThePartIsReady() {
    secondsAfterDeath();
    assertThat(new Restarts(StackPart.LOCKS, Path.of("log"), restarts.alarms()).alarms()).isEmpty();
    restarts = new Restarts(StackPart.ARCHIVE, Path.of("log"), restarts.alarms());

    assertThat(kinds()).containsExactly(PART_DOWN);
    staysUpFor(Duration.ZERO);
    assertThat(kinds()).isEmpty();
  }

  private int secondsAfterDeath() {
    restarts.died(now, "it ended");
    int seconds = 0;
    for (; !restarts.isDue(now); seconds++) {
      now = now.plusSeconds(1);
    }
    return seconds;
  }

  private void staysUpFor(Duration time) {
    restarts.ready(now);
    now = now.plus(time);
    restarts.ready(now);
  }

  private List<Alarm.Kind> kinds() {
    return restarts.alarms().stream().map(Alarm::kind).toList();
  }
}
