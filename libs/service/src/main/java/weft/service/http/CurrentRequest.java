package weft.service.http;

import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import weft.protocol.Headers;
import weft.protocol.accounts.Rights;

/** The request that this thread serves, for what its route's parameters do not say. */
@Singleton
public final class CurrentRequest {
  private final CurrentVertxRequest request;

  CurrentRequest(CurrentVertxRequest request) {
    this.request = request;
  }

  public RoutingContext context() {
    return request.getCurrent();
  }

  /** The user for whom the gateway calls. */
  public String user() {
    return Parameters.required(
        "the header " + Headers.USER, context().request().getHeader(Headers.USER));
  }

  /** Gives the digest of a reply whose first byte is still to be written. */
  public void replyHasDigest(String sha256) {
    context().response().putHeader(Headers.SHA256, sha256);
  }

  /** Those of a user for whom the gateway calls. Another service's own calls see all. */
  public Rights rights() {
    return Rights.of(context().request()::getHeader);
  }
}
