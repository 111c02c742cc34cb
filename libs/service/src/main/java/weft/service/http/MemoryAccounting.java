package weft.service.http;

import jakarta.ws.rs.Priorities;
import java.util.Set;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;
import weft.protocol.BundleWriter;
import weft.protocol.Limits;
import weft.protocol.routes.ChunksApi;
import weft.protocol.routes.LockApi;
import weft.protocol.routes.RulesApi;

/** Gives each request its {@link RequestMemory}, until its reply has been written. */
final class MemoryAccounting {
  /** A row with a path, as an object and as JSON. */
  private static final int BYTES_PER_ROW = 3000;

  @ServerRequestFilter(priority = Priorities.USER + 1)
  void begin(ResteasyReactiveContainerRequestContext request) {
    // These are parts of a check-in or a lock that is under way.
    Runnable end =
        RequestMemory.begin(
            !String.valueOf(request.getHeaderString("Content-Type"))
                    .startsWith(BundleWriter.MEDIA_TYPE)
                && !request.getUriInfo().getPath().endsWith(ChunksApi.LARGE_CONTENTS)
                && !Set.of("/" + LockApi.SEALS, "/" + RulesApi.EDITS)
                    .contains(request.getUriInfo().getPath()));
    request.getServerRequestContext().registerCompletionCallback(_ -> end.run());
    String limit = request.getUriInfo().getQueryParameters().getFirst("limit");
    if (limit != null && limit.matches("[0-9]{1,9}")) {
      RequestMemory.keep((long) BYTES_PER_ROW * Math.min(Integer.parseInt(limit), Limits.PAGE));
    }
  }
}
