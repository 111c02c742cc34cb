package weft.sccs.changelog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import weft.files.SavedText;
import weft.sccs.format.SccsException;

/**
 * Lines of a login, white space and a description such as {@code Name <address>}: byte strings, in
 * UTF-8.
 */
public final class UserMap {
  public static final UserMap EMPTY = new UserMap(Map.of());

  private static final int MAX_BYTES = 16 * 1024 * 1024;

  private final Map<String, String> descriptions;

  private UserMap(Map<String, String> descriptions) {
    this.descriptions = descriptions;
  }

  /** Passes over blank lines, lines that start with #, and the = of git's author files. */
  public static UserMap read(Path file) throws IOException {
    Map<String, String> descriptions = new HashMap<>();
    int number = 0;
    for (String line : text(file).lines().toList()) {
      number++;
      String entry = line.strip();
      if (entry.isEmpty() || entry.startsWith("#")) {
        continue;
      }
      // Before an =, a name can have spaces, as in git-svn's "(no author)".
      String[] fields =
          entry.replaceAll("[ \t]+", " ").split(entry.matches("[^<]*=.*") ? " ?= ?" : " ", 2);
      if (fields.length < 2 || fields[0].isEmpty() || fields[1].isEmpty()) {
        throw new SccsException("lg1", "line " + number + " is not a login and a description");
      }
      String earlier = descriptions.put(fields[0], fields[1]);
      if (earlier != null && !earlier.equals(fields[1])) {
        throw new SccsException(
            "lg1", "line " + number + " gives " + fields[0] + " a second description");
      }
    }
    return new UserMap(descriptions);
  }

  public Map<String, String> all() {
    return Map.copyOf(descriptions);
  }

  public Optional<String> describe(String login) {
    return Optional.ofNullable(
        descriptions.get(asUtf8(SavedText.ofStored(login.getBytes(ISO_8859_1)))));
  }

  private static String asUtf8(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  private static String text(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    }
    if (bytes.length > MAX_BYTES) {
      throw new SccsException("lg1", "a user map may have 16 MiB at most");
    }
    String text = asUtf8(SavedText.decode(bytes).replace('\u00a0', ' '));
    if (text.indexOf(0) >= 0) {
      throw new SccsException("lg1", "the user map has NUL bytes; save it as UTF-8");
    }
    // DOS editors end a file with Control-Z.
    return text.replace('\u001a', '\n');
  }
}
