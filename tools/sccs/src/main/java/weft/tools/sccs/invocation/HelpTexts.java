package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.Properties;

/**
 * The help resources: {@code help/NAME.txt} for a command, and {@code help/XX.properties} for the
 * message codes that start with those two letters.
 */
public final class HelpTexts {
  private HelpTexts() {}

  public static Optional<String> ofCommand(String name) {
    return name.matches("[a-z-]+") ? resource(name + ".txt") : Optional.empty();
  }

  /** The way out, in one line. The word COMMAND stands for the command that failed. */
  public static Optional<String> ofCode(String code) {
    if (!code.matches("[a-z]{2}[0-9]+")) {
      return Optional.empty();
    }
    Properties hints = new Properties();
    try {
      hints.load(new StringReader(resource(code.substring(0, 2) + ".properties").orElse("")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Optional.ofNullable(hints.getProperty(code));
  }

  private static Optional<String> resource(String name) {
    try (InputStream in = HelpTexts.class.getResourceAsStream("help/" + name)) {
      return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), ISO_8859_1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
