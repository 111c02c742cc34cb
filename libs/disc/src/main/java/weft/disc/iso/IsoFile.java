package weft.disc.iso;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A file, link or directory to master.
 *
 * @param mode as in stat(2), with its type
 * @param target of a symbolic link, and otherwise empty
 * @param modified null for the time when the image was made
 */
public record IsoFile(String path, long size, int mode, String target, @Nullable Instant modified) {
  /** Supplies each file's bytes once, when its turn comes. */
  public interface Contents {
    /** Writes exactly the file's size, or throws. */
    void write(IsoFile file, OutputStream out) throws IOException;
  }

  public IsoFile(String path, long size, boolean executable) {
    this(path, size, Iso.REGULAR | (executable ? 0555 : 0444), "", null);
  }

  /** It is writable, so that a copy of the disc can be worked in and removed. */
  static IsoFile directory(String path) {
    return new IsoFile(path, 0, Iso.DIRECTORY | 0755, "", null);
  }

  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  public boolean isDirectory() {
    return (mode & Iso.TYPE_BITS) == Iso.DIRECTORY;
  }
}
