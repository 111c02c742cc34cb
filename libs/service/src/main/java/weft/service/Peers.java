package weft.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.net.URI;
import java.security.MessageDigest;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;
import weft.protocol.HttpApi;

/** The other services, at {@code weft.NAME.url}, called with the services' shared credential. */
@Singleton
public final class Peers {
  private static final int SHORTEST_TOKEN = 20;

  private final Config config;
  private final String token;

  Peers(Config config, @ConfigProperty(name = "weft.service-token") String token) {
    if (token.length() < SHORTEST_TOKEN) {
      throw new IllegalStateException(
          "weft.service-token must have at least " + SHORTEST_TOKEN + " characters");
    }
    this.config = config;
    this.token = token;
  }

  public HttpApi history() {
    return peer("history-service");
  }

  public HttpApi locks() {
    return peer("lock-service");
  }

  public HttpApi archive() {
    return peer("archive-service");
  }

  /** Whether an Authorization header is another service's. */
  public boolean sent(@Nullable String authorization) {
    return authorization != null
        && MessageDigest.isEqual(
            ("Bearer " + token).getBytes(UTF_8), authorization.getBytes(UTF_8));
  }

  private HttpApi peer(String name) {
    return new HttpApi(
        name, URI.create(config.getValue("weft." + name + ".url", String.class)), token);
  }
}
