package weft.service.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import weft.files.Parallel;

class MemoryBudgetTest {
  private static final long MIB = 1 << 20;

  private final MemoryBudget budget = new MemoryBudget(500 * MIB);

  @Test
  void oneLargeRequestRunsAtATimeAndKeepsOutNeitherSmallNorMiddlingOnes()
      throws InterruptedException {
    MemoryBudget.Share large = admitted(300 * MIB);

    assertThat(tryNow(new MemoryBudget.Share(), 26 * MIB)).isFalse();
    for (int n = 0; n < 4; n++) {
      admitted(25 * MIB);
    }
    assertThat(tryNow(new MemoryBudget.Share(), MIB)).isFalse();
    admitted(MemoryBudget.UNCOUNTED);
    budget.release(large);
    admitted(300 * MIB);
  }

  @Test
  void growingRequestsAllEndAndNeverHoldMoreThanTheBudget() throws IOException {
    AtomicLong pooled = new AtomicLong();
    Map<Integer, Long> sizes = new ConcurrentHashMap<>();
    Parallel.forEach(
        IntStream.range(0, 400).boxed().toList(),
        16,
        seed -> {
          Random random = new Random(seed);
          MemoryBudget.Share share = new MemoryBudget.Share();
          for (long bytes = MIB; random.nextInt(5) > 0; bytes += random.nextLong(20 * MIB)) {
            raisePatiently(share, bytes);
            synchronized (sizes) {
              sizes.put(seed, bytes);
              pooled.accumulateAndGet(
                  sizes.values().stream()
                      .sorted(Comparator.reverseOrder())
                      .mapToLong(size -> size)
                      .skip(1)
                      .sum(),
                  Math::max);
            }
            LockSupport.parkNanos(100_000);
          }
          synchronized (sizes) {
            sizes.remove(seed);
          }
          budget.release(share);
        });

    assertThat(pooled.get()).isLessThanOrEqualTo(100 * MIB);
  }

  private void raisePatiently(MemoryBudget.Share share, long bytes) throws InterruptedIOException {
    try {
      assertThat(budget.raise(share, bytes, Duration.ofMinutes(2), false)).isTrue();
    } catch (InterruptedException _) {
      throw new InterruptedIOException();
    }
  }

  private MemoryBudget.Share admitted(long bytes) throws InterruptedException {
    MemoryBudget.Share share = new MemoryBudget.Share();
    assertThat(tryNow(share, bytes)).isTrue();
    return share;
  }

  private boolean tryNow(MemoryBudget.Share share, long bytes) throws InterruptedException {
    return budget.raise(share, bytes, Duration.ZERO, true);
  }
}
