package weft.make.graph;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** SCCS, as far as make needs it. The command supplies it. */
public interface SccsAccess {
  /**
   * The names that a file's s-file may have, best first. Each is {@code s.NAME}, in a folder that
   * depends only on the file's folder.
   */
  List<String> placesOf(String file) throws IOException;

  /** From now on, looks for histories where {@code sccs} would with these options. */
  void useOptions(List<String> options) throws IOException;

  /**
   * Runs {@code get} with these flags, to write {@code file} from {@code history}. It never
   * replaces a writable file, and several threads may call it. Returns whether it succeeded.
   */
  boolean get(String history, String file, List<String> flags, OutputStream out, OutputStream err)
      throws IOException;
}
