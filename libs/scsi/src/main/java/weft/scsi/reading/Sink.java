package weft.scsi.reading;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Takes what a {@link ReadPass} gets. Closing it makes that durable, also after a failure. */
public interface Sink extends Closeable {
  /** The parts of {@code range} that it lacks, in the order in which to read them. */
  default List<SectorRange> wanted(SectorRange range) {
    return List.of(range);
  }

  void put(long first, byte[] sectors) throws IOException;

  /** That sector could not be read. */
  void lose(long address) throws IOException;
}
