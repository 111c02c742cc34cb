package weft.gateway.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.core.Response;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import weft.service.http.RequestMemory;
import weft.service.http.Spool;

/** A page as a reply. */
public final class Html {
  private Html() {}

  /** Frees the request's memory, so that a client that reads slowly holds none. */
  public static InputStream of(TemplateInstance template) throws IOException {
    Spool page =
        Spool.of(
            out -> {
              Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
              template
                  .consume(
                      part -> {
                        try {
                          text.write(part);
                        } catch (IOException e) {
                          throw new UncheckedIOException(e);
                        }
                      })
                  .toCompletableFuture()
                  .join();
              text.flush();
            });
    RequestMemory.release();
    return page.read();
  }

  public static Response page(TemplateInstance template) throws IOException {
    return Response.ok(of(template), ErrorPage.HTML).build();
  }

  public static Response redirect(String address) {
    return Response.status(Response.Status.SEE_OTHER).header("Location", address).build();
  }
}
