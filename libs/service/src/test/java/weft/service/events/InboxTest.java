package weft.service.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.protocol.events.LocksChanged;

class InboxTest {
  @Test
  void anOutageIsRetriedNotDeadLettered() {
    AtomicInteger tries = new AtomicInteger();

    Inbox.take(
        "{\"version\":1,\"project\":\"app\",\"taken\":1,\"freed\":0,\"later\":true}",
        LocksChanged.class,
        _ -> {
          if (tries.incrementAndGet() < 3) {
            throw new IllegalStateException("the database is down");
          }
        });

    assertThat(tries).hasValue(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "junk",
        "{}",
        "{\"version\":2,\"project\":\"app\",\"taken\":1,\"freed\":0}",
        "{\"version\":1,\"project\":\"../x\",\"taken\":1,\"freed\":0}"
      })
  void aMalformedEventIsRefusedBeforeItsHandler(String payload) {
    List<LocksChanged> handled = new ArrayList<>();

    assertThatThrownBy(() -> Inbox.take(payload, LocksChanged.class, handled::add))
        .hasMessageStartingWith("malformed LocksChanged");
    assertThat(handled).isEmpty();
  }
}
