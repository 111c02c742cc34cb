package weft.service.http;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import weft.protocol.Json;
import weft.protocol.Limits;

/** A request's JSON, which has arrived whole and is still to be parsed. */
public final class JsonBody implements Closeable {
  /** For its text as objects, the work on them, and the answer. */
  private static final int MEMORY_PER_BYTE = 5;

  private static final int MEMORY_PER_ITEM = 1000;

  private final Spool spool;
  private long commas;

  public JsonBody(InputStream body) throws IOException {
    spool =
        Spool.of(
            out -> {
              byte[] buffer = new byte[8192];
              long size = 0;
              for (int count; (count = body.read(buffer)) >= 0; ) {
                size += count;
                if (size > Limits.JSON_BYTES) {
                  throw Json.tooLarge();
                }
                for (int at = 0; at < count; at++) {
                  commas += buffer[at] == ',' ? 1 : 0;
                }
                out.write(buffer, 0, count);
              }
            });
  }

  public static <T> T parse(InputStream body, Class<T> type) throws IOException {
    try (JsonBody json = new JsonBody(body)) {
      return json.parse(type);
    }
  }

  /** Waits until there is memory for it. */
  public <T> T parse(Class<T> type) throws IOException {
    RequestMemory.keep(MEMORY_PER_BYTE * spool.size() + MEMORY_PER_ITEM * commas);
    return Json.readRequest(spool.read(), type);
  }

  /** For passing it on. */
  public InputStream bytes() throws IOException {
    return spool.read();
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
