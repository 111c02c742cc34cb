package weft.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import weft.workspace.client.Gateway;

/** What the {@code sccs} front end needs of {@code weft} inside a workspace. */
public final class ClassicBridge {
  /** The SCCS commands that {@code weft links} makes. The launcher has the same list. */
  public static final List<String> NAMES =
      List.of(
          "admin",
          "cdc",
          "comb",
          "delta",
          "get",
          "prs",
          "prt",
          "rmdel",
          "sact",
          "sccs",
          "sccsdiff",
          "sccshelp",
          "sccslog",
          "unget",
          "val",
          "what");

  private ClassicBridge() {}

  /** The server and user that {@code weft} would take. */
  public static Gateway gateway(Path directory, Map<String, String> environment)
      throws IOException {
    return new Context(
            directory,
            environment,
            new Terminal(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), false))
        .gateway();
  }
}
