package weft.protocol;

import java.net.InetAddress;
import java.net.URI;
import java.util.Optional;

/** Traffic may go unencrypted only on loopback, unless {@link #SETTING} allows more. */
public final class Plaintext {
  public static final String SETTING = "WEFT_ALLOW_PLAINTEXT";

  private Plaintext() {}

  /** Whether the value of {@link #SETTING} allows it. */
  public static boolean isAllowed(Optional<String> setting) {
    String value = setting.orElse("").strip();
    if (!value.matches("(?i)|true|false|1|0")) {
      throw Problem.Kind.INVALID.because(SETTING + " is '" + value + "'", "use true or false");
    }
    return value.matches("(?i)true|1");
  }

  public static boolean leavesLoopback(URI url) {
    return !"https".equalsIgnoreCase(url.getScheme()) && !isLoopback(String.valueOf(url.getHost()));
  }

  /** No name is looked up, since the answer could be another by the time of the call. */
  public static boolean isLoopback(String host) {
    try {
      return host.equalsIgnoreCase("localhost") || InetAddress.ofLiteral(host).isLoopbackAddress();
    } catch (IllegalArgumentException _) {
      return false;
    }
  }
}
