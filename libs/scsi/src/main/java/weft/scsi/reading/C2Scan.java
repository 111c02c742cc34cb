package weft.scsi.reading;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LongSummaryStatistics;
import weft.scsi.cd.Sector;

/** Counts the C2 errors in sectors of {@link Form#C2} on their way to another sink. */
public final class C2Scan implements Sink {
  /** About what a data sector's ECC can still mend. */
  public static final int MANY = 100;

  private final Sink next;
  private final Listener listener;
  private final LongSummaryStatistics errors = new LongSummaryStatistics();
  private long sectors;
  private long withMany;

  /**
   * Hears of each sector with errors. {@code bits} is the byte of the drive's report that marks the
   * first.
   */
  public interface Listener {
    void found(long address, int firstByte, int bits, int count) throws IOException;
  }

  public C2Scan(Sink next, Listener listener) {
    this.next = next;
    this.listener = listener;
  }

  @Override
  public void put(long first, byte[] bytes) throws IOException {
    int size = Form.C2.bytes();
    for (int n = 0; n < bytes.length / size; n++) {
      byte[] report = Arrays.copyOfRange(bytes, n * size + Sector.BYTES, (n + 1) * size);
      BitSet bits = BitSet.valueOf(report);
      sectors++;
      if (!bits.isEmpty()) {
        int at = bits.nextSetBit(0) / Byte.SIZE;
        errors.accept(bits.cardinality());
        withMany += bits.cardinality() >= MANY ? 1 : 0;
        listener.found(
            first + n,
            at * Byte.SIZE + Integer.numberOfLeadingZeros((report[at] & 0xFF) << 24),
            report[at] & 0xFF,
            bits.cardinality());
      }
    }
    next.put(first, bytes);
  }

  @Override
  public void lose(long address) throws IOException {
    next.lose(address);
  }

  public long wrongBytes() {
    return errors.getSum();
  }

  public long wrongSectors() {
    return errors.getCount();
  }

  public long worst() {
    return Math.max(0, errors.getMax());
  }

  public long sectorsWithMany() {
    return withMany;
  }

  /** Of all bytes. */
  public double percent() {
    return 100.0 * errors.getSum() / Math.max(1, sectors * Sector.BYTES);
  }

  @Override
  public void close() throws IOException {
    next.close();
  }
}
