package weft.make;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import weft.make.graph.SccsAccess;
import weft.make.output.Console;

/**
 * All that one run takes from its process.
 *
 * @param program the command that starts dmake again, from any directory
 * @param input what {@code -f -} reads
 */
public record MakeRequest(
    String program,
    List<String> arguments,
    Path directory,
    Map<String, String> environment,
    InputStream input,
    Console console,
    Sccs sccs) {

  /** Gives the histories of the directory that -C leads to. */
  public interface Sccs {
    SccsAccess in(Path directory);
  }
}
