package weft.sccs.keywords;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import weft.sccs.SFile;
import weft.sccs.format.SccsException;

/** Watches a text go by, and tells whether it has the id keywords that an s-file asks for. */
public final class KeywordCheck extends OutputStream {
  private final Keywords.Detector detector;
  private final Map<Character, String> flags;
  private final boolean exempt;

  // The i flag may give the very text that must be there; it is sought as Knuth, Morris and Pratt
  // do.
  private final byte[] wanted;
  private final int[] fallback;
  private int matched;

  KeywordCheck(Map<Character, String> flags, boolean encoded, String letters) {
    detector = new Keywords.Detector(letters);
    this.flags = flags;
    exempt = encoded || flags.getOrDefault('y', "all").isBlank();
    wanted = flags.getOrDefault('i', "").strip().getBytes(ISO_8859_1);
    fallback = new int[wanted.length + 1];
    for (int at = 1; at < wanted.length; at++) {
      fallback[at + 1] = advance(fallback[at], wanted[at]);
    }
  }

  /** The check of a file that is to be stored. */
  public static KeywordCheck of(Path content, SFile file) throws IOException {
    KeywordCheck check = new KeywordCheck(file.flags(), file.isEncoded(), Keywords.LETTERS);
    Files.copy(content, check);
    return check;
  }

  /** Whether a warning is due. If the i flag makes it an error, this throws instead. */
  public boolean lacksKeywords() throws SccsException {
    if (!exempt && matched < wanted.length) {
      throw new SccsException(
          "cm7", "the text lacks " + flags.get('i') + ", which the i flag asks for");
    }
    boolean lacks = !exempt && !detector.found();
    if (lacks && flags.containsKey('i')) {
      throw new SccsException("cm7", "No id keywords");
    }
    return lacks;
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) {
    detector.write(bytes, from, length);
    for (int at = from; at < from + length && matched < wanted.length; at++) {
      matched = advance(matched, bytes[at]);
    }
  }

  private int advance(int length, byte next) {
    int kept = length;
    while (kept > 0 && wanted[kept] != next) {
      kept = fallback[kept];
    }
    return wanted[kept] == next ? kept + 1 : 0;
  }
}
