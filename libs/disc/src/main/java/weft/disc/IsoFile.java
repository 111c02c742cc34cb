package weft.disc;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A file, link or directory to master. Its content is asked for once, when its turn comes.
 *
 * @param mode as in stat(2), with its type
 * @param target of a symbolic link, and otherwise empty
 * @param modified null for the time when the image was made
 */
record IsoFile(
    String path, long size, int mode, String target, @Nullable Instant modified, Content content) {
  interface Content {
    /** Writes exactly the file's size, or throws. */
    void writeTo(OutputStream out) throws IOException;
  }

  IsoFile(String path, long size, boolean executable, Content content) {
    this(path, size, Iso.REGULAR | (executable ? 0555 : 0444), "", null, content);
  }

  static IsoFile of(String path, byte[] bytes) {
    return new IsoFile(path, bytes.length, false, out -> out.write(bytes));
  }

  boolean isDirectory() {
    return (mode & Iso.TYPE_BITS) == Iso.DIRECTORY;
  }
}
