package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Waits for started parts, and explains one that fails. */
final class Readiness {
  private static final Duration LIMIT = Duration.ofMinutes(5);
  private static final int PROBE_MILLIS = 2000;

  private Readiness() {}

  /** Fails as soon as any of {@code started} ends, whichever part it is waiting for. */
  static void await(Map<Part, Process> started, Settings settings, Processes processes)
      throws IOException {
    for (Part part : Part.values()) {
      int port = settings.port(part.toString());
      boolean answered =
          Processes.await(
              LIMIT,
              () -> !started.values().stream().allMatch(Process::isAlive) || isReady(part, port));
      for (Map.Entry<Part, Process> each : started.entrySet()) {
        if (!each.getValue().isAlive()) {
          throw failure(each.getKey(), processes.log(each.getKey()), each.getValue().exitValue());
        }
      }
      if (!answered) {
        throw new StackException(
            part + " is not ready after " + LIMIT.toMinutes() + " minutes",
            "its log is " + processes.log(part));
      }
    }
  }

  static StackException failure(Part part, Path log, int status) throws IOException {
    String cause =
        causeIn(new String(Files.readAllBytes(log), UTF_8))
            .orElse("it ended with status " + status);
    return new StackException(part + " did not start: " + cause, "its log is " + log);
  }

  /** The innermost exception's message, or else the last thing that it said. */
  static Optional<String> causeIn(String log) {
    // Background work that the shutdown cuts off logs errors of its own after the real one.
    int failure = log.lastIndexOf("Failed to start");
    String relevant =
        failure < 0 ? log : log.substring(failure).split("\\R(?=\\d{4}-\\d\\d-\\d\\d )", 2)[0];
    List<String> lines =
        relevant
            .replaceAll(":\\R\\s+", ": ")
            .lines()
            .filter(line -> !line.isBlank() && !Character.isWhitespace(line.charAt(0)))
            .toList()
            .reversed();
    return lines.stream()
        .filter(line -> line.matches(".*(Exception|Error): .*"))
        .findFirst()
        .map(line -> line.replaceFirst("^.*(Exception|Error): ", ""))
        .or(() -> lines.stream().findFirst());
  }

  private static boolean isReady(Part part, int port) {
    try {
      if (part == Part.BROKER) {
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
          socket.connect(Settings.loopback(port), PROBE_MILLIS);
          return true;
        }
      }
      var probe =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + port + "/q/health/ready")
                  .toURL()
                  .openConnection(Proxy.NO_PROXY);
      probe.setConnectTimeout(PROBE_MILLIS);
      probe.setReadTimeout(PROBE_MILLIS);
      try {
        return probe.getResponseCode() == HttpURLConnection.HTTP_OK;
      } finally {
        probe.disconnect();
      }
    } catch (IOException notYet) {
      return false;
    }
  }
}
