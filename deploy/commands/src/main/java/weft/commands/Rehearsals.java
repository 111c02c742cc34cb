package weft.commands;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import weft.cli.Preloader;
import weft.cli.Weft;
import weft.cli.context.Action;
import weft.cli.context.Context;

/** What the rehearsals of {@code weft} share. */
final class Rehearsals {
  private Rehearsals() {}

  /** Has {@link RehearsalServer} make a workspace, and serve it until the result is closed. */
  static Closeable startServer() throws IOException {
    var _ = Context.standard();
    Process server =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "weft.commands.RehearsalServer")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    if (server.getInputStream().read() < 0) {
      throw new IOException("the rehearsal's server did not start");
    }
    return server.getOutputStream();
  }

  /** Each line must succeed. Its output is dropped. */
  static void run(Path directory, Map<String, String> environment, String... lines)
      throws IOException {
    for (String line : lines) {
      Preloader.start(line.split(" ", -1)[0]);
      if (Weft.run(
              directory.toAbsolutePath(),
              environment,
              OutputStream.nullOutputStream(),
              System.err,
              line.split(" ", -1))
          != Action.OK) {
        throw new IOException("this failed: " + line);
      }
    }
  }
}
