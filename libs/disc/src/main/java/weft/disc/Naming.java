package weft.disc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** The two sets of stand-in names. The exact ones are Rock Ridge's, beside the primary ones. */
enum Naming {
  PRIMARY(30),
  JOLIET(64);

  private static final Pattern NOT_PRIMARY = Pattern.compile("[^A-Z0-9_]");
  // What Windows cannot show or open, and what UCS-2 cannot hold.
  private static final Pattern NOT_JOLIET =
      Pattern.compile("[\\x00-\\x1F*/:;?\\\\\"<>|\\x{10000}-\\x{10FFFF}]|[. ]\\z");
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
    List<Node> changed = new ArrayList<>();
    // Names that fit go first, so that no shortened name displaces one.
    for (Node child : directory.children()) {
      if (spell(child, "").equals(child.name()) && taken.add(folded(child.name()))) {
        named.put(child.name(), child);
      } else {
        changed.add(child);
      }
    }
    int serial = 0;
    for (Node child : changed) {
      String name = spell(child, "");
      while (!taken.add(folded(name))) {
        serial++;
        name = spell(child, "_" + serial);
      }
      named.put(name, child);
    }
    return named;
  }

  /** The bytes that stand for a name in a directory record. */
  byte[] identifier(String name, Node node) {
    return (this == PRIMARY && !node.isDirectory() ? name + ";1" : name).getBytes(charset());
  }

  private String spell(Node node, String serial) {
    String name = this == PRIMARY ? node.name().toUpperCase(Locale.ROOT) : joliet(node.name());
    int dot = name.lastIndexOf('.');
    if (dot <= 0 || name.length() - dot > MAX_EXTENSION + 1 || node.isDirectory()) {
      dot = name.length();
    }
    String stem = name.substring(0, dot);
    String extension = name.substring(dot);
    if (this == PRIMARY) {
      stem = primary(stem);
      extension = node.isDirectory() ? "" : "." + primary(extension.replace(".", ""));
    }
    int room = maxLength - serial.length() - extension.length();
    String spelt = stem.substring(0, Math.min(stem.length(), room)) + serial + extension;
    // Shortening can leave a dot or a space at the end.
    return this == PRIMARY ? spelt : joliet(spelt);
  }

  private static String primary(String text) {
    return NOT_PRIMARY.matcher(text).replaceAll("_");
  }

  private static String joliet(String text) {
    return NOT_JOLIET.matcher(text).replaceAll("_");
  }

  /** Readers ignore case, and drop a final dot. */
  private static String folded(String name) {
    return (name.endsWith(".") ? name.substring(0, name.length() - 1) : name)
        .toUpperCase(Locale.ROOT);
  }
}
