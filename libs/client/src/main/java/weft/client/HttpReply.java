package weft.client;

import java.io.InputStream;
import java.net.HttpURLConnection;
import org.jspecify.annotations.Nullable;

/** A reply whose headers have arrived. */
record HttpReply(int status, HttpURLConnection connection, InputStream body) {
  @Nullable String header(String name) {
    return connection.getHeaderField(name);
  }
}
