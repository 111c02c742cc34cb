package weft.disc;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import weft.disc.iso.Unreadable;

/** The files of a volume: in its file system, in its encrypted pieces, or copied from it. */
interface VolumeFiles {
  boolean has(String path);

  Iterable<String> paths();

  /** Unchecked. Returns whether it is executable, and throws {@link Unreadable} for damage. */
  boolean copy(String path, OutputStream out) throws IOException;

  /** A text file, with a line that no parser accepts in place of each part that is lost. */
  void salvage(String path, long limit, OutputStream text) throws IOException;

  /** Set if it is a file of the local disk. */
  default Optional<Path> local(String path) {
    return Optional.empty();
  }
}
