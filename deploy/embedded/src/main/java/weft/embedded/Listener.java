package weft.embedded;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.files.Pem;
import weft.files.Platform;

/**
 * Where the gateway serves other machines, over TLS.
 *
 * @param host the name by which they reach this one
 */
public record Listener(InetAddress address, int port, String host, Path certificate, Path key) {
  public static final String LISTEN = "WEFT_LISTEN";
  public static final String HOST = "WEFT_HOST";
  public static final String CERTIFICATE = "WEFT_TLS_CERTIFICATE";
  public static final String KEY = "WEFT_TLS_KEY";

  private static final int DEFAULT_PORT = 7443;
  private static final String OWN_FOLDER = "tls";
  private static final Pattern ADDRESS =
      Pattern.compile("(\\[[^]]*]|[^:]*)(?::([1-9][0-9]{0,4}))?|([0-9a-fA-F:]+)");
  private static final Pattern HOST_NAME =
      Pattern.compile(
          "[A-Za-z0-9]([A-Za-z0-9.-]{0,251}[A-Za-z0-9])?|\\[?[0-9a-fA-F]*:[0-9a-fA-F:]*]?");

  /** Empty if the stack stays on loopback. The files' paths start at the stack's home. */
  static Optional<Listener> of(StackSettings settings) throws StackException {
    String text =
        settings.choice(LISTEN).filter(value -> !value.equalsIgnoreCase("off")).orElse(null);
    if (text == null) {
      return Optional.empty();
    }
    Matcher parts = ADDRESS.matcher(text);
    int port =
        !parts.matches()
            ? 0
            : parts.group(2) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(2));
    InetAddress address =
        port == 0 || port > 0xffff ? null : literal(requireNonNullElse(parts.group(1), text));
    if (address == null) {
      throw new StackException(
          "'" + text + "' is no address to listen on",
          "give one of this machine's IP addresses, or 0.0.0.0 for all, and :PORT unless it is "
              + DEFAULT_PORT
              + "; its name goes into --host");
    } else if (port == settings.port(StackPart.GATEWAY.toString())) {
      throw new StackException(
          "port " + port + " is the gateway's on 127.0.0.1",
          "listen on another, such as " + DEFAULT_PORT);
    } else if (settings.choice(CERTIFICATE).isPresent() != settings.choice(KEY).isPresent()) {
      throw new StackException(
          "a certificate needs its key", "give both --certificate and --key, or neither");
    }
    String host =
        settings
            .choice(HOST)
            .orElse(address.isAnyLocalAddress() ? Platform.hostName() : address.getHostAddress());
    if (!HOST_NAME.matcher(host).matches()) {
      throw new StackException(
          "'" + host + "' is no host's name",
          "give --host a name such as weft.example.org, or an IP address");
    }
    return Optional.of(
        new Listener(
            address,
            port,
            host.replaceAll("[\\[\\]]", ""),
            Path.of(settings.choice(CERTIFICATE).orElse(OWN_FOLDER + "/certificate.pem")),
            Path.of(settings.choice(KEY).orElse(OWN_FOLDER + "/key.pem"))));
  }

  public URI url() {
    return URI.create(
        "https://"
            + (host.contains(":") ? "[" + host + "]" : host)
            + (port == 443 ? "" : ":" + port));
  }

  /** Whether the stack has made the certificate, and not the operator. */
  public boolean hasOwnCertificate() {
    return !certificate.isAbsolute();
  }

  public String fingerprint(Path home) throws IOException {
    try {
      return Pem.fingerprint(Pem.certificates(home.resolve(certificate)).getFirst());
    } catch (GeneralSecurityException e) {
      throw new StackException(
          home.resolve(certificate) + " cannot be used: " + e.getMessage(),
          "give a PEM file with the server's certificate, and then those that signed it");
    }
  }

  /** Makes the stack's own certificate once, since everyone pins it; or checks the operator's. */
  void prepare(Path home) throws IOException {
    if (hasOwnCertificate() && Files.notExists(home.resolve(certificate))) {
      Certificates.create(
          home.resolve(certificate), home.resolve(key), host, literal(host) != null);
    }
    var _ = fingerprint(home);
    Certificates.requirePair(home.resolve(certificate), home.resolve(key));
  }

  Map<String, String> gatewaySettings() {
    return Map.of(
        "WEFT_HTTPS_HOST", address.getHostAddress(),
        "QUARKUS_HTTP_SSL_PORT", String.valueOf(port),
        "QUARKUS_TLS_KEY_STORE_PEM__0__CERT", certificate.toString(),
        "QUARKUS_TLS_KEY_STORE_PEM__0__KEY", key.toString(),
        "WEFT_CERTIFICATE_CHECK", "10s");
  }

  /** No name is looked up. */
  private static @Nullable InetAddress literal(String text) {
    try {
      // The JDK would take a bare number, such as a port, for an address.
      return text.matches("[0-9]+")
          ? null
          : InetAddress.ofLiteral(text.isEmpty() ? "0.0.0.0" : text);
    } catch (IllegalArgumentException _) {
      return null;
    }
  }
}
