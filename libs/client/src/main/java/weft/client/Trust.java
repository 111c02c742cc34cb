package weft.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.files.Pem;
import weft.files.Sha256;
import weft.protocol.Problem;

/** Which certificates a server may show. */
public record Trust(@Nullable Path authorities, @Nullable String fingerprint) {
  /** Those that the JDK's authorities have signed. */
  public static final Trust USUAL = new Trust(null, null);

  /** Connections are reused only with the same factory. */
  private static final Map<Trust, SSLSocketFactory> FACTORIES = new ConcurrentHashMap<>();

  /** With a PEM file, those that its certificates have signed, and no others. */
  public static Trust ofAuthorities(Optional<Path> file) {
    return new Trust(file.orElse(null), null);
  }

  /** Only the certificate with that SHA-256, spelt in either case and with or without colons. */
  public static Trust ofFingerprint(String source, String text) {
    String digits =
        text.toLowerCase(Locale.ROOT)
            .replaceFirst("^\\s*sha-?256( fingerprint)?[:=]", "")
            .replaceAll("[:\\s]", "");
    if (!Sha256.isDigest(digits)) {
      throw Problem.Kind.INVALID.because(
          source + " is '" + text + "', which is no SHA-256 fingerprint",
          "give the 64 hex digits that the server prints when it starts");
    }
    return new Trust(null, digits);
  }

  /** The fingerprint of a server's certificate, unless this trusts it. It sends no request. */
  public Optional<String> unknownCertificateAt(URI url) throws IOException {
    try {
      shakeHands(url);
      return Optional.empty();
    } catch (SSLException untrusted) {
      try {
        new Trust(null, "").shakeHands(url);
      } catch (SSLException e) {
        return Optional.of(OtherCertificateException.in(e).orElseThrow(() -> untrusted).shown);
      }
      throw untrusted;
    }
  }

  private void shakeHands(URI url) throws IOException {
    HttpURLConnection connection = new Replica(url, this).connection("/");
    connection.setReadTimeout(connection.getConnectTimeout());
    connection.connect();
    connection.disconnect();
  }

  void applyTo(HttpsURLConnection connection) {
    if (authorities != null || fingerprint != null) {
      connection.setSSLSocketFactory(FACTORIES.computeIfAbsent(this, Trust::factory));
    }
    if (fingerprint != null) {
      connection.setHostnameVerifier(PinnedCertificate.UNDER_ANY_NAME);
    }
  }

  private SSLSocketFactory factory() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(
          null,
          fingerprint == null
              ? Pem.trusting(Pem.certificates(requireNonNull(authorities)))
              : new TrustManager[] {new PinnedCertificate(fingerprint)},
          null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException e) {
      throw Problem.Kind.INVALID.because(
          "WEFT_CA_FILE "
              + authorities
              + " cannot be used: "
              + (e instanceof IOException io ? IoErrors.cause(io) : e.getMessage()),
          "give a PEM file with the certificate that signed the server's");
    }
  }
}
