package weft.gateway.api;

import jakarta.ws.rs.Priorities;
import java.io.IOException;
import java.io.InputStream;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import weft.chunks.Compression;

/** Unpacks a request's body that is compressed with zstd. The limits apply to what comes out. */
final class CompressedRequests {
  /** After the filter that holds the body to its pace, which counts bytes as they arrive. */
  @ServerRequestFilter(priority = Priorities.AUTHORIZATION + 2)
  void unpack(ResteasyReactiveContainerRequestContext request) throws IOException {
    if (request.getMethod().equals("POST")
        && Compression.ENCODING.equalsIgnoreCase(request.getHeaderString("Content-Encoding"))) {
      InputStream plain =
          Compression.decompressing(
              org.apache.commons.io.input.CloseShieldInputStream.wrap(request.getEntityStream()));
      request
          .getServerRequestContext()
          .registerCompletionCallback(_ -> org.apache.commons.io.IOUtils.closeQuietly(plain));
      request.setEntityStream(plain);
    }
  }
}
