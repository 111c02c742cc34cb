package weft.gateway.accounts;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.function.LongSupplier;
import weft.protocol.Problem;

/**
 * Ends a body that trickles. Only the time spent waiting for the client counts, and each KiB earns
 * a second of that.
 */
final class PacedBody extends FilterInputStream {
  private static final long MOST_CREDIT = Duration.ofMinutes(1).toNanos();
  private static final long NANOS_PER_BYTE = Duration.ofSeconds(1).toNanos() / 1024;

  private final LongSupplier nanos;
  private long credit = MOST_CREDIT;

  PacedBody(InputStream body, LongSupplier nanos) {
    super(body);
    this.nanos = nanos;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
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
