package weft.gateway.accounts;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.protocol.ProblemException;

class PacingTest {
  private final FairShare share = new FairShare(160);

  @Test
  void twentyUsersWhoTakeAllTheyCanLeaveAPlaceForAnother() {
    assertThat(takeAll("user0", true)).isEqualTo(64);
    assertThat(IntStream.range(1, 20).map(n -> takeAll("user" + n, true)).sum())
        .isEqualTo(16 + 18 * 2);
    assertThat(IntStream.range(0, 100).map(n -> takeAll("address " + n, false)).sum()).isEqualTo(4);

    share.enter("another", true).run();
    assertThat(takeAll("another", true)).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"1,20,3", "500,1,116", "1024,1,1000", "100000,59,1000"})
  void aBodyThatTricklesIsEndedAndASlowSteadyOneIsNot(int bytes, int seconds, int reads)
      throws IOException {
    AtomicLong now = new AtomicLong();
    InputStream body =
        new PacedBody(
            new ByteArrayInputStream(new byte[0]) {
              @Override
              public synchronized int read(byte[] buffer, int offset, int length) {
                now.addAndGet(Duration.ofSeconds(seconds).toNanos());
                return length;
              }
            },
            now::get);
    byte[] buffer = new byte[bytes];
    int done = 0;
    try {
      while (done < 1000 && body.read(buffer) > 0) {
        done++;
        // The server's own slowness is not held against the client.
        now.addAndGet(Duration.ofMinutes(5).toNanos());
      }
    } catch (ProblemException e) {
      assertThat(e.problem().status()).isEqualTo(408);
    }
    assertThat(done).isBetween(reads, reads + 1);
  }

  private int takeAll(String who, boolean signedIn) {
    for (int taken = 0; ; taken++) {
      try {
        var _ = share.enter(who, signedIn);
      } catch (ProblemException e) {
        assertThat(e.problem().status()).isEqualTo(429);
        return taken;
      }
    }
  }
}
