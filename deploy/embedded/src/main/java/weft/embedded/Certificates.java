package weft.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PublicKey;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.files.Durable;
import weft.files.Pem;
import weft.files.SavedText;
import weft.files.TemporaryFolder;

/** The gateway's certificate and key, as PEM files. */
final class Certificates {
  private static final String DAYS = "7300";

  /** The store lives for a moment, in a folder that only its owner can read. */
  private static final String PASSWORD = "temporary";

  private Certificates() {}

  /** A self-signed one. The JDK makes certificates only through keytool. */
  static void create(Path certificate, Path key, String host, boolean isAddress)
      throws IOException {
    Durable.createDirectories(requireNonNull(certificate.getParent()));
    try (TemporaryFolder folder = new TemporaryFolder("weft-certificate-")) {
      Path file = folder.path().resolve("store");
      Process keytool =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin/keytool").toString(),
                  "-genkeypair",
                  "-alias",
                  "weft",
                  "-keyalg",
                  "EC",
                  "-groupname",
                  "secp256r1",
                  "-validity",
                  DAYS,
                  "-startdate",
                  "-1d",
                  "-dname",
                  "CN=Weft",
                  "-ext",
                  "SAN=" + (isAddress ? "ip:" : "dns:") + host,
                  "-ext",
                  "EKU=serverAuth",
                  "-storetype",
                  "PKCS12",
                  "-keystore",
                  file.toString(),
                  "-storepass",
                  PASSWORD)
              .redirectErrorStream(true)
              .start();
      String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
      if (keytool.onExit().join().exitValue() != 0) {
        throw new StackException(
            "no certificate could be made for " + host + ": " + said.strip(),
            "give another --host, or your own --certificate and --key");
      }
      KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
      // The certificate comes last, so one that is there has its key.
      Durable.replace(
          key,
          Pem.encode("PRIVATE KEY", store.getKey("weft", PASSWORD.toCharArray()).getEncoded()));
      byte[] made = Pem.encode("CERTIFICATE", store.getCertificate("weft").getEncoded());
      Durable.replace(certificate, "rw-r--r--", out -> out.write(made));
    } catch (GeneralSecurityException e) {
      throw new IOException("keytool's certificate cannot be read: " + e.getMessage(), e);
    }
  }

  /** The gateway would start with another certificate's key, and then fail every handshake. */
  static void requirePair(Path certificate, Path key) throws IOException {
    Matcher pem =
        Pattern.compile("-----BEGIN (RSA |EC |)PRIVATE KEY-----([^-]*)-----END")
            .matcher(SavedText.decode(Files.readAllBytes(key)));
    if (!pem.find()) {
      throw new StackException(
          key + " holds no private key, or one that needs a password",
          "give a PEM file, as `openssl pkey -in KEY -out FILE` writes it");
    }
    try {
      PublicKey expected = Pem.certificates(certificate).getFirst().getPublicKey();
      // Every form of a private key holds the public one's modulus, and OpenSSL's hold its point.
      byte[] encoded = expected.getEncoded();
      byte[] part =
          expected instanceof RSAPublicKey rsa
              ? rsa.getModulus().toByteArray()
              : Arrays.copyOfRange(encoded, encoded.length - 32, encoded.length);
      byte[] secret = Base64.getMimeDecoder().decode(pem.group(2));
      if (!new String(secret, ISO_8859_1).contains(new String(part, ISO_8859_1))
          && !signsFor(secret, expected)) {
        throw new StackException(
            key + " is not the key of " + certificate,
            "give the key with which that certificate was requested");
      }
    } catch (GeneralSecurityException | IllegalArgumentException _) {
      throw new StackException(
          key + " is damaged, or not the key of " + certificate,
          "give the key with which that certificate was requested");
    }
  }

  private static boolean signsFor(byte[] pkcs8, PublicKey expected)
      throws GeneralSecurityException {
    String kind = expected.getAlgorithm();
    Signature signature =
        Signature.getInstance(
            kind.equals("EC") ? "SHA256withECDSA" : kind.equals("RSA") ? "SHA256withRSA" : kind);
    signature.initSign(
        KeyFactory.getInstance(kind).generatePrivate(new PKCS8EncodedKeySpec(pkcs8)));
    byte[] signed = signature.sign();
    signature.initVerify(expected);
    return signature.verify(signed);
  }
}
