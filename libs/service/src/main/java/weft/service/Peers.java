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
import weft.client.ArchiveClient;
import weft.client.Endpoint;
import weft.client.HistoryClient;
import weft.client.LockClient;
import weft.client.MaintenanceClient;
import weft.client.Replicas;
import weft.client.Trust;

/**
 * The other services, at the addresses in {@code weft.NAME.url}, called with this one's credential.
 */
@Singleton
public final class Peers {
  public static final int SHORTEST_TOKEN = 20;

  private final Config config;
  private final String token;
  private final Map<String, Endpoint> services = new ConcurrentHashMap<>();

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

  public HistoryClient history() {
    return new HistoryClient(service("history-service"));
  }

  public LockClient locks() {
    return new LockClient(service("lock-service"));
  }

  public ArchiveClient archive() {
    return new ArchiveClient(service("archive-service"));
  }

  /** Each replica alone, by its address. */
  public SequencedMap<URI, MaintenanceClient> replicasOf(String name) {
    SequencedMap<URI, MaintenanceClient> replicas = new LinkedHashMap<>();
    urlsOf(name)
        .forEach(url -> replicas.put(url, new MaintenanceClient(endpoint(name, List.of(url)))));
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

  private Endpoint service(String name) {
    return services.computeIfAbsent(name, _ -> endpoint(name, urlsOf(name)));
  }

  private List<URI> urlsOf(String name) {
    return config.getValues("weft." + name + ".url", String.class).stream()
        .map(String::strip)
        .map(URI::create)
        .toList();
  }

  private Endpoint endpoint(String name, List<URI> urls) {
    return new Endpoint(name, new Replicas(urls, trust()), token).withHeaders(Traces::headers);
  }

  private Trust trust() {
    return config
        .getOptionalValue("weft.fingerprint", String.class)
        .map(text -> Trust.ofFingerprint("weft.fingerprint", text))
        .orElseGet(() -> Trust.ofAuthorities(config.getOptionalValue("weft.ca-file", Path.class)));
  }
}
