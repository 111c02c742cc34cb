package weft.gateway.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.SecureRandom;
import java.util.HexFormat;
import weft.files.Sha256;

/** Tokens, links and sessions are all of this one form. */
final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Secrets() {}

  static String next() {
    byte[] bytes = new byte[24];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** A plain digest will do: secrets are long and random, not chosen by people. */
  static String digest(String secret) {
    return Sha256.of(secret.getBytes(UTF_8));
  }
}
