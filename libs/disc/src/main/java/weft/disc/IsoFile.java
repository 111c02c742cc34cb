package weft.disc;

import java.io.IOException;
import java.io.OutputStream;

/** A file to master. Its content is asked for once, when its turn comes. */
record IsoFile(String path, long size, boolean executable, Content content) {
  interface Content {
    /** Writes exactly the file's size, or throws. */
    void writeTo(OutputStream out) throws IOException;
  }

  static IsoFile of(String path, byte[] bytes) {
    return new IsoFile(path, bytes.length, false, out -> out.write(bytes));
  }
}
