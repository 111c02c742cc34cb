package weft.tools.cdrtools;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;

/** Burns and reads a simulated disc in an empty directory, for the launcher's cache. */
final class OpticalRehearsal {
  private OpticalRehearsal() {}

  static void main() throws IOException {
    Files.write(Path.of("image"), new byte[4 << 20]);
    run("cdrecord", "dev=sim:disc", "gracetime=0", "-verify", "image");
    run("readcd", "dev=sim:disc", "f=back");
  }

  private static void run(String command, String... words) throws IOException {
    Path here = Path.of("").toAbsolutePath();
    ToolOutput console =
        new ToolOutput(
            command,
            here,
            Map.of(),
            here,
            InputStream.nullInputStream(),
            System.out,
            System.err,
            new AtomicBoolean());
    if (Optical.run(console, List.of(words)) != Optical.OK) {
      throw new IOException(command + " failed");
    }
  }
}
