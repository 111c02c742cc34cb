package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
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
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Waits for started parts, and explains one that fails. */
final class Readiness {
  /** Long, since a part that cannot start ends, and one that is slow has a busy machine. */
  static final Duration LIMIT = Duration.ofMinutes(30);

  private static final int PROBE_MILLIS = 5000;
  private static final int LOG_TAIL = 1 << 18;

  /** What a part says when it is asked whether it is ready. */
  enum Answer {
    NONE,
    NOT_READY,
    READY
  }

  private Readiness() {}

  /** Fails as soon as any part ends, whichever it is waiting for, and whoever started it. */
  static void await(Map<StackPart, Process> started, StackSettings settings, Processes processes)
      throws IOException {
    Supplier<Optional<StackPart>> dead =
        () ->
            Stream.of(StackPart.values())
                .filter(
                    part ->
                        Optional.ofNullable(started.get(part))
                            .map(process -> !process.isAlive())
                            .orElseGet(() -> processes.find(part).isEmpty()))
                .findFirst();
    for (StackPart part : StackPart.values()) {
      int port = settings.port(part.toString());
      boolean answered =
          Processes.await(LIMIT, () -> dead.get().isPresent() || probe(part, port) == Answer.READY);
      Optional<StackPart> ended = dead.get();
      if (ended.isPresent()) {
        throw failure(
            ended.get(),
            processes.log(ended.get()),
            Stream.ofNullable(started.get(ended.get())).mapToInt(Process::exitValue).findFirst());
      }
      if (!answered) {
        throw new StackException(
            part + " is not ready after " + LIMIT.toMinutes() + " minutes",
            "its log is " + processes.log(part));
      }
    }
  }

  static StackException failure(StackPart part, Path log, OptionalInt status) throws IOException {
    String cause = causeIn(tailOf(log)).orElse(ended(status));
    return new StackException(
        part + " did not start: " + cause,
        cause.startsWith("its database is empty") ? wayBack(part) : "its log is " + log);
  }

  private static String wayBack(StackPart part) {
    return "put data/%s.db back into WEFT_HOME, or `weft backup load` into a new WEFT_HOME"
            .formatted(part)
        + switch (part) {
          case ARCHIVE ->
              "; or run `weft up --new-database archive-service` and `weft archive adopt`, and set the plans again";
          case GATEWAY -> "; or run `weft up --new-database gateway`, and add the users again";
          case LOCKS -> "; or run `weft up --new-database lock-service`, which frees every lock";
          case AGENT -> "; or run `weft up --new-database burner-agent`, which may cost a disc";
          case HISTORY, BROKER -> "; or `weft restore` the discs, and import them there";
        };
  }

  /** A log's last error says why only if the part never started; a kill leaves no line. */
  static String causeOfDeath(Path log, OptionalInt status) {
    try {
      String tail = tailOf(log);
      if (tail.contains("Terminating due to java.lang.OutOfMemoryError")) {
        return "it ran out of memory";
      }
      return causeIn(tail).filter(_ -> tail.contains("Failed to start")).orElse(ended(status));
    } catch (IOException _) {
      return ended(status);
    }
  }

  private static String ended(OptionalInt status) {
    return status.isPresent() ? "it ended with status " + status.getAsInt() : "it ended";
  }

  private static String tailOf(Path log) throws IOException {
    try (InputStream in = Files.newInputStream(log)) {
      in.skipNBytes(Math.max(0, Files.size(log) - LOG_TAIL));
      return new String(in.readNBytes(LOG_TAIL), UTF_8);
    }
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

  static Answer probe(StackPart part, int port) {
    try {
      if (part == StackPart.BROKER) {
        try (Socket socket = new Socket(Proxy.NO_PROXY)) {
          socket.connect(StackSettings.loopback(port), PROBE_MILLIS);
          return Answer.READY;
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
        return probe.getResponseCode() == HttpURLConnection.HTTP_OK
            ? Answer.READY
            : Answer.NOT_READY;
      } finally {
        probe.disconnect();
      }
    } catch (IOException notYet) {
      return Answer.NONE;
    }
  }
}
