package weft.make.scheduler;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SlotsTest {
  @Test
  void othersLoadTakesJobsAwayAndOurOwnDoesNot() {
    assertThat(new JobSlots.ByLoad(4, 2, () -> 5).take(3)).isTrue();
    assertThat(new JobSlots.ByLoad(4, 2, () -> 6).take(3)).isFalse();
    assertThat(new JobSlots.ByLoad(4, 2, () -> 50).take(1)).isFalse();
    assertThat(new JobSlots.ByLoad(4, 2, () -> 0).take(4)).isFalse();
  }
}
