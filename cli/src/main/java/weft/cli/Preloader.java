package weft.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.UUID;
import weft.files.Sha256;
import weft.protocol.BundleWriter;
import weft.workspace.disk.Stamps;

/**
 * Has a second core start the parts of the JDK that a command will need, while the first reads the
 * workspace. It has no other effect, and sends nothing.
 */
public final class Preloader {
  /** Enough for the compiler to take a method up. */
  private static final int CALLS = 300;

  private Preloader() {}

  public static void start(String command) {
    Thread.ofPlatform().daemon().start(() -> run(command));
  }

  private static void run(String command) {
    try {
      switch (command) {
        case "status" -> lookAtFiles();
        case "edit", "log", "update" -> prepareRequests();
        case "checkin" -> {
          prepareRequests();
          prepareUpload();
        }
        default -> {}
      }
    } catch (IOException _) {
      // The command meets the same fault, and reports it.
    }
  }

  private static void lookAtFiles() {
    Path here = Path.of("").toAbsolutePath();
    for (int n = 0; n < CALLS; n++) {
      var _ = Stamps.matches(here.resolve("."), "0 0 0.0");
    }
  }

  private static void prepareRequests() throws IOException {
    var _ = URI.create("http://127.0.0.1/").toURL().openConnection();
    try (Socket unconnected = new Socket()) {
      unconnected.setTcpNoDelay(true);
    }
    var _ = Instant.parse("2000-01-01T00:00:00.5Z");
  }

  private static void prepareUpload() throws IOException {
    BundleWriter bundle = new BundleWriter(OutputStream.nullOutputStream());
    bundle.add(Sha256.of(UUID.randomUUID().toString().getBytes(UTF_8)), 0, false, _ -> {});
  }
}
