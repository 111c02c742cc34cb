package weft.disc.iso;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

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

  /** An entry under its stand-in name. */
  record Named(String name, FileTree.Placed entry) {}

  /** A directory's entries in disc order, under names that differ in more than case. */
  Iterable<Named> name(Iterable<FileTree.Placed> entries, Scratch scratch) {
    ScratchMap<Named> named = scratch.map(Named.class);
    ScratchMap<Boolean> taken = scratch.map(Boolean.class);
    List<Named> changed = scratch.list(Named.class);
    // Names that fit go first, so that no shortened name displaces one.
    for (FileTree.Placed entry : entries) {
      String name = spell(entry.file(), "");
      if (name.equals(entry.file().name()) && taken.add(folded(name), true)) {
        named.put(name, new Named(name, entry));
      } else {
        changed.add(new Named(name, entry));
      }
    }
    int serial = 0;
    for (Named each : changed) {
      String name = each.name();
      while (!taken.add(folded(name), true)) {
        serial++;
        name = spell(each.entry().file(), "_" + serial);
      }
      named.put(name, new Named(name, each.entry()));
    }
    return named;
  }

  /** The bytes that stand for a name in a directory record. */
  byte[] identifier(Named named) {
    boolean versioned = this == PRIMARY && !named.entry().file().isDirectory();
    return (versioned ? named.name() + ";1" : named.name()).getBytes(charset());
  }

  private String spell(IsoFile node, String serial) {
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
