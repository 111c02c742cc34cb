package weft.gateway.api;

import io.quarkus.vertx.http.HttpServerOptionsCustomizer;
import io.vertx.core.http.HttpServerOptions;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Lets TLS listen on {@code weft.https-host}, while plain HTTP stays on loopback. */
@Singleton
final class HttpsAddress implements HttpServerOptionsCustomizer {
  private final Optional<String> host;

  HttpsAddress(@ConfigProperty(name = "weft.https-host") Optional<String> host) {
    this.host = host;
  }

  @Override
  public void customizeHttpsServer(HttpServerOptions options) {
    host.ifPresent(options::setHost);
  }
}
