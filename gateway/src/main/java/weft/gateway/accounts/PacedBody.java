package weft.gateway.accounts;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.function.LongSupplier;
import weft.files.BlockInputStream;
import weft.protocol.Problem;

/**
 * Ends a body that trickles. Only the time spent waiting for the client counts, and each KiB earns
 * a second of that.
 */
final class PacedBody extends BlockInputStream {
  private static final long MOST_CREDIT = Duration.ofMinutes(1).toNanos();
  private static final long NANOS_PER_BYTE = Duration.ofSeconds(1).toNanos() / 1024;

  private final InputStream in;
  private final LongSupplier nanos;
  private long credit = MOST_CREDIT;

  PacedBody(InputStream body, LongSupplier nanos) {
    in = body;
    this.nanos = nanos;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    long start = nanos.getAsLong();
    int count = in.read(bytes, offset, length);
    credit =
        Math.min(
            MOST_CREDIT,
            credit - (nanos.getAsLong() - start) + NANOS_PER_BYTE * Math.max(0, count));
    if (credit < 0) {
      throw Problem.Kind.TOO_SLOW.because(
          "the request came at less than 1 KiB a second for a minute",
          "send it again over a better connection");
    }
    return count;
  }
}
