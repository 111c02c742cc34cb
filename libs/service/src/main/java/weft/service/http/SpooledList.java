package weft.service.http;

import java.io.Closeable;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import weft.files.Parallel;
import weft.protocol.Json;

/**
 * A list that is out of memory while a reply goes through it at a client's pace. It can be gone
 * through once.
 */
public final class SpooledList<T> implements Closeable {
  private final Class<T> type;
  private final Spool spool;

  public SpooledList(Class<T> type, List<T> items) throws IOException {
    this.type = type;
    spool = Spool.of(out -> Json.write(items, out));
  }

  public void forEach(Parallel.Task<T> task) throws IOException {
    for (Iterator<T> items = Json.readEach(spool.read(), type); items.hasNext(); ) {
      task.run(items.next());
    }
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
