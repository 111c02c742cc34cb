package weft.service;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;
import org.postgresql.Driver;
import weft.protocol.Plaintext;

/** Refuses to start a service whose settings would send unencrypted traffic off loopback. */
public final class Encryption {
  private static final List<String> ADDRESSES =
      List.of(
          "weft.history-service.url",
          "weft.lock-service.url",
          "weft.archive-service.url",
          "weft.s3.endpoint",
          "weft.archive.webhook",
          "quarkus.otel.exporter.otlp.endpoint",
          "quarkus.otel.exporter.otlp.traces.endpoint");
  private static final String POSTGRES = "quarkus.datasource.pg.jdbc.";

  private final Config config;

  public Encryption(Config config) {
    this.config = config;
  }

  public void check() {
    if (Plaintext.isAllowed(setting("weft.allow-plaintext"))) {
      return;
    }
    List<String> remedies = new ArrayList<>();
    if (listensInPlaintext()) {
      remedies.add("give the service a certificate and QUARKUS_HTTP_INSECURE_REQUESTS=disabled");
    }
    // The addresses are left out, since a webhook's is often a secret.
    ADDRESSES.stream()
        .filter(name -> list(name).anyMatch(Encryption::isPlainAddress))
        .forEach(name -> remedies.add("use https in " + variable(name)));
    if (reachesKafkaInPlaintext()) {
      remedies.add("set KAFKA_SECURITY_PROTOCOL to SASL_SSL or SSL");
    }
    if (reachesPostgresInPlaintext()) {
      remedies.add("add sslmode=verify-full to " + variable(POSTGRES + "url"));
    }
    if (!remedies.isEmpty()) {
      throw new IllegalStateException(
          "traffic would leave this machine unencrypted; %s; or, on a network that you trust, set %s=true"
              .formatted(String.join(", and ", remedies), Plaintext.SETTING));
    }
  }

  /** A port that only redirects has received the token by then. */
  private boolean listensInPlaintext() {
    return !Plaintext.isLoopback(setting("quarkus.http.host").orElse("0.0.0.0"))
        && !setting("quarkus.http.insecure-requests").orElse("").equalsIgnoreCase("disabled");
  }

  private boolean reachesKafkaInPlaintext() {
    return !setting("kafka.security.protocol").orElse("").matches("(?i)(SASL_)?SSL")
        && !list("kafka.bootstrap.servers")
            .map(server -> server.replaceAll("^\\w+://|:\\d+$", ""))
            .allMatch(Plaintext::isLoopback);
  }

  /** The driver's default, "prefer", goes on without TLS if the other end says that it has none. */
  private boolean reachesPostgresInPlaintext() {
    Properties given = new Properties();
    for (String name : List.of("ssl", "sslmode")) {
      setting(POSTGRES + "additional-jdbc-properties." + name)
          .ifPresent(value -> given.setProperty(name, value));
    }
    Properties url =
        setting(POSTGRES + "url").map(text -> Driver.parseURL(text, given)).orElse(null);
    if (url == null) {
      return false;
    }
    String mode =
        url.getProperty(
            "sslmode", url.getProperty("ssl", "false").matches("(?i)|true") ? "verify-full" : "");
    return !mode.matches("(?i)require|verify-ca|verify-full")
        && !Stream.of(url.getProperty("PGHOST", "").split(",")).allMatch(Plaintext::isLoopback);
  }

  /** What is no address at all is refused, with a better message, by the code that uses it. */
  private static boolean isPlainAddress(String text) {
    try {
      return text.matches("(?i)http://.*") && Plaintext.leavesLoopback(URI.create(text));
    } catch (IllegalArgumentException _) {
      return false;
    }
  }

  private Stream<String> list(String name) {
    return setting(name).stream().flatMap(text -> Stream.of(text.split(","))).map(String::strip);
  }

  private Optional<String> setting(String name) {
    return config.getOptionalValue(name, String.class).map(String::strip);
  }

  private static String variable(String name) {
    return name.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
  }
}
