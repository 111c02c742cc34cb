package weft.disc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The two sets of stand-in names. The exact ones are Rock Ridge's, beside the primary ones. */
enum Naming {
  PRIMARY(30),
  JOLIET(64);

  /** What Windows cannot show or open, beside control characters. */
  private static final String NOT_JOLIET = "*/:;?\\\"<>|";

  private static final int MAX_EXTENSION = 8;

  private final int maxLength;

  Naming(int maxLength) {
    this.maxLength = maxLength;
  }

  Charset charset() {
    return this == PRIMARY ? US_ASCII : UTF_16BE;
  }

  /** A directory's children in disc order, under names that differ in more than case. */
  SortedMap<String, Node> nameChildren(Node directory) {
    SortedMap<String, Node> named = new TreeMap<>();
    Set<String> taken = new HashSet<>();
    Map<Node, String> changed = new LinkedHashMap<>();
    // Names that fit go first, so that no shortened name displaces one.
    for (Node child : directory.children()) {
      String name = spell(child, "");
      if (name.equals(child.name()) && taken.add(folded(name))) {
        named.put(name, child);
      } else {
        changed.put(child, name);
      }
    }
    int serial = 0;
    for (Map.Entry<Node, String> child : changed.entrySet()) {
      String name = child.getValue();
      while (!taken.add(folded(name))) {
        serial++;
        name = spell(child.getKey(), "_" + serial);
      }
      named.put(name, child.getKey());
    }
    return named;
  }

  /** The bytes that stand for a name in a directory record. */
  byte[] identifier(String name, Node node) {
    return (this == PRIMARY && !node.isDirectory() ? name + ";1" : name).getBytes(charset());
  }

  private String spell(Node node, String serial) {
    String name = this == PRIMARY ? node.name().toUpperCase(Locale.ROOT) : allowed(node.name());
    int dot = name.lastIndexOf('.');
    if (dot <= 0 || name.length() - dot > MAX_EXTENSION + 1 || node.isDirectory()) {
      dot = name.length();
    }
    String stem = name.substring(0, dot);
    String extension = name.substring(dot);
    if (this == PRIMARY) {
      stem = allowed(stem);
      extension = node.isDirectory() ? "" : "." + allowed(extension.replace(".", ""));
    }
    int room = maxLength - serial.length() - extension.length();
    String spelt = stem.substring(0, Math.min(stem.length(), room)) + serial + extension;
    // Shortening can leave a dot or a space at the end.
    return this == PRIMARY ? spelt : allowed(spelt);
  }

  private String allowed(String text) {
    char[] spelt = text.toCharArray();
    int length = 0;
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      spelt[length++] = allows(c, at == text.length()) ? (char) c : '_';
    }
    return new String(spelt, 0, length);
  }

  private boolean allows(int c, boolean last) {
    if (this == PRIMARY) {
      return (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
    }
    // UCS-2 has 16 bits, and Windows drops a final dot or space.
    return c >= ' '
        && Character.isBmpCodePoint(c)
        && NOT_JOLIET.indexOf(c) < 0
        && !(last && (c == '.' || c == ' '));
  }

  /** Readers ignore case, and drop a final dot. */
  private static String folded(String name) {
    return (name.endsWith(".") ? name.substring(0, name.length() - 1) : name)
        .toUpperCase(Locale.ROOT);
  }
}
