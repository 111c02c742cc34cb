package weft.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.net.URI;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;
import weft.protocol.HttpApi;
import weft.protocol.Replicas;

/**
 * The other services, at the addresses in {@code weft.NAME.url}, called with this one's credential.
 */
@Singleton
public final class Peers {
  public static final int SHORTEST_TOKEN = 20;

  private final Config config;
  private final String token;
  private final Map<String, HttpApi> services = new ConcurrentHashMap<>();

  Peers(Config config, @ConfigProperty(name = "weft.service-token") String token) {
    if (token.length() < SHORTEST_TOKEN) {
      throw new IllegalStateException(
          "weft.service-token, or an agent's weft.agent.token, must have at least "
              + SHORTEST_TOKEN
              + " characters");
    }
    this.config = config;
    this.token = token;
  }

  public HttpApi history() {
    return service("history-service");
  }

  public HttpApi locks() {
    return service("lock-service");
  }

  public HttpApi archive() {
    return service("archive-service");
  }

  /** Each replica alone, by its address. */
  public SequencedMap<URI, HttpApi> replicasOf(String name) {
    SequencedMap<URI, HttpApi> replicas = new LinkedHashMap<>();
    urlsOf(name).forEach(url -> replicas.put(url, api(name, List.of(url))));
    return replicas;
  }

  /** Whether an Authorization header is another service's. */
  public boolean sent(@Nullable String authorization) {
    return bears(authorization, token);
  }

  public static boolean bears(@Nullable String authorization, String token) {
    return authorization != null
        && MessageDigest.isEqual(
            ("Bearer " + token).getBytes(UTF_8), authorization.getBytes(UTF_8));
  }

  private HttpApi service(String name) {
    return services.computeIfAbsent(name, _ -> api(name, urlsOf(name)));
  }

  private List<URI> urlsOf(String name) {
    return config.getValues("weft." + name + ".url", String.class).stream()
        .map(String::strip)
        .map(URI::create)
        .toList();
  }

  private HttpApi api(String name, List<URI> urls) {
    return new HttpApi(
            name, new Replicas(urls, config.getOptionalValue("weft.ca-file", Path.class)), token)
        .withHeaders(Traces::headers);
  }
}
