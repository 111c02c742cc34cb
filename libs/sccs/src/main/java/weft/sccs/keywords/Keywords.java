package weft.sccs.keywords;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import weft.sccs.SFile;
import weft.sccs.bytes.Bytes;

/** SCCS id keywords, such as %I%, which classic {@code get} expands and Weft leaves alone. */
public final class Keywords {
  static final String LETTERS = "ABCDEFGHILMPQRSTUWYZ";

  private Keywords() {}

  /** Reads as far as the first keyword, and does not close the stream. */
  public static boolean presentIn(InputStream content) throws IOException {
    Detector detector = new Detector();
    byte[] buffer = new byte[8192];
    int count;
    while (!detector.found() && (count = content.read(buffer)) >= 0) {
      detector.write(buffer, 0, count);
    }
    return detector.found();
  }

  /** Looks for a keyword in what is written to it, as by {@link SFile#extract}. */
  public static final class Detector extends OutputStream {
    private final String letters;
    private int beforeLast;
    private int last;
    private boolean found;

    public Detector() {
      this(LETTERS);
    }

    Detector(String letters) {
      this.letters = letters;
    }

    public boolean found() {
      return found;
    }

    @Override
    public void write(int b) {
      int next = b & 0xFF;
      found |= next == '%' && beforeLast == '%' && letters.indexOf(last) >= 0;
      beforeLast = last;
      last = next;
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      int end = from + length;
      int at = from;
      while (at < end && !found) {
        write(bytes[at++]);
        if (last != '%' && beforeLast != '%') {
          at = Bytes.find('%', bytes, at, end);
        }
      }
    }
  }
}
