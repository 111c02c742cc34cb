package weft.gateway.api;

import com.github.luben.zstd.ZstdIOException;
import jakarta.ws.rs.Priorities;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import weft.chunks.Compression;
import weft.files.BlockInputStream;
import weft.protocol.Problem;

/** Unpacks a request's body that is compressed with zstd. The limits apply to what comes out. */
final class CompressedRequests {
  /** After the filter that holds the body to its pace, which counts bytes as they arrive. */
  @ServerRequestFilter(priority = Priorities.AUTHORIZATION + 2)
  void unpack(ResteasyReactiveContainerRequestContext request) throws IOException {
    if (request.getMethod().equals("POST")
        && Compression.ENCODING.equalsIgnoreCase(request.getHeaderString("Content-Encoding"))) {
      InputStream plain =
          Compression.decompressing(CloseShieldInputStream.wrap(request.getEntityStream()));
      request
          .getServerRequestContext()
          .registerCompletionCallback(_ -> IOUtils.closeQuietly(plain));
      request.setEntityStream(
          new BlockInputStream() {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
              try {
                return plain.read(bytes, offset, length);
              } catch (ZstdIOException e) {
                throw Problem.Kind.INVALID.because(
                    "the request's body is no whole zstd stream: " + e.getMessage(),
                    "compress it with a window of up to 8 MiB, or send it without Content-Encoding");
              }
            }
          });
    }
  }
}
