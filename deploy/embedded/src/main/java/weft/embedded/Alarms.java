package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import weft.files.Durable;
import weft.protocol.Json;
import weft.protocol.JsonRecord;

/**
 * The supervisor's alarms, and which of them the webhook knows. It posts them itself, since
 * archive-service may be what died.
 */
final class Alarms {
  private static final String FILE = "alarms.json";
  private static final int VERSION = 1;
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Path home;
  private final List<Alarm> told;
  private State saved;

  @JsonRecord
  record State(int version, List<Alarm> raised, List<Alarm> told) {
    static final State EMPTY = new State(VERSION, List.of(), List.of());
  }

  /** As archive-service posts it. */
  @JsonRecord
  record Notice(
      int version, String status, Alarm.Kind kind, String subject, String text, String action) {}

  Alarms(Path home, State saved) {
    this.home = home;
    this.saved = saved;
    told = new ArrayList<>(saved.told());
  }

  static State read(Path home) throws IOException {
    try (InputStream in = Files.newInputStream(home.resolve(FILE))) {
      State state = Json.read(in, State.class);
      if (state.version() != VERSION) {
        throw new IOException(home.resolve(FILE) + " was written by a later release of Weft");
      }
      return state;
    } catch (NoSuchFileException _) {
      return State.EMPTY;
    }
  }

  /** Posts what has changed. After a failure, the next call goes on from there. */
  void tell(URI webhook, List<Alarm> raised) throws IOException {
    for (Alarm alarm : raised) {
      if (told.stream().noneMatch(alarm::isSameAs)) {
        post(
            webhook,
            new Notice(1, "raised", alarm.kind(), alarm.subject(), alarm.text(), alarm.action()));
        told.add(alarm);
      }
    }
    for (Alarm alarm : List.copyOf(told)) {
      if (raised.stream().noneMatch(alarm::isSameAs)) {
        post(
            webhook,
            new Notice(
                1, "cleared", alarm.kind(), alarm.subject(), "Cleared: " + alarm.text(), ""));
        told.remove(alarm);
      }
    }
  }

  /** Apart from {@link #tell}, since a full disk must not keep an alarm from the webhook. */
  void save(List<Alarm> raised) throws IOException {
    State state = new State(VERSION, raised, List.copyOf(told));
    if (!state.equals(saved)) {
      Durable.replace(home.resolve(FILE), (Json.write(state) + "\n").getBytes(UTF_8));
      saved = state;
    }
  }

  private static void post(URI webhook, Notice notice) throws IOException {
    var call = (HttpURLConnection) webhook.toURL().openConnection();
    try {
      call.setConnectTimeout((int) PATIENCE.toMillis());
      call.setReadTimeout((int) PATIENCE.toMillis());
      call.setInstanceFollowRedirects(false);
      call.setRequestProperty("Content-Type", "application/json");
      call.setDoOutput(true);
      call.getOutputStream().write(Json.write(notice).getBytes(UTF_8));
      if (call.getResponseCode() / 100 != 2) {
        throw new IOException("it answered HTTP " + call.getResponseCode());
      }
    } finally {
      call.disconnect();
    }
  }
}
