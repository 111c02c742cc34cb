package weft.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** Certificates in PEM files, and TLS trust in them. */
public final class Pem {
  private Pem() {}

  /** At least one. */
  public static List<Certificate> certificates(Path file)
      throws IOException, GeneralSecurityException {
    // The JDK's parser stumbles over some text between certificates.
    String pem =
        Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----")
            .matcher(SavedText.decode(Files.readAllBytes(file)))
            .results()
            .map(block -> block.group().replaceAll("[ \\t]*[\\r\\n]\\s*", "\n") + "\n")
            .collect(Collectors.joining());
    if (pem.isEmpty()) {
      throw new GeneralSecurityException("it has no certificate");
    }
    return List.copyOf(
        CertificateFactory.getInstance("X.509")
            .generateCertificates(new ByteArrayInputStream(pem.getBytes(ISO_8859_1))));
  }

  /** Its SHA-256, as browsers show it, but in lower case and without colons. */
  public static String fingerprint(Certificate certificate) throws CertificateEncodingException {
    return Sha256.of(certificate.getEncoded());
  }

  /** {@code label} is what the bytes are, such as CERTIFICATE. */
  public static byte[] encode(String label, byte[] bytes) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(label, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes))
        .getBytes(ISO_8859_1);
  }

  /** Trusts these authorities and no others. */
  public static TrustManager[] trusting(List<Certificate> authorities)
      throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (Certificate certificate : authorities) {
      store.setCertificateEntry("authority " + store.size(), certificate);
    }
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    return trust.getTrustManagers();
  }
}
