package weft.service.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BacklogTest {
  @Test
  void everythingIsDoneThoughABatchFailsAndWhatComesAgainIsDoneAgain() throws Exception {
    BlockingQueue<Integer> done = new LinkedBlockingQueue<>();
    AtomicBoolean down = new AtomicBoolean(true);
    Backlog<Integer> backlog =
        new Backlog<>(
            "counting",
            batch -> {
              if (down.getAndSet(false)) {
                throw new IllegalStateException("an outage");
              }
              done.addAll(batch);
            });
    List<Integer> all = IntStream.range(0, 1200).boxed().toList();
    all.forEach(backlog::add);
    all.forEach(backlog::add);
    backlog.start();
    try {
      List<Integer> seen = new ArrayList<>();
      while (seen.size() < all.size()) {
        seen.add(done.take());
      }
      assertThat(seen.stream().sorted().toList()).isEqualTo(all);

      backlog.add(7);
      assertThat(done.take()).isEqualTo(7);
    } finally {
      backlog.stop();
    }
  }
}
