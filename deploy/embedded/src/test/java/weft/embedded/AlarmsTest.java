package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlarmsTest {
  private static final List<Alarm> DOWN =
      List.of(new Alarm(Alarm.Kind.PART_DOWN, "gateway", "gateway \"died\"", "Read its log"));

  @Test
  void anAlarmIsRepeatedUntilItIsTakenAndClearedByTheNextSupervisor(@TempDir Path home)
      throws IOException {
    List<String> posted = new CopyOnWriteArrayList<>();
    HttpServer server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            0,
            "/",
            exchange -> {
              posted.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
              exchange.sendResponseHeaders(posted.size() == 1 ? 503 : 200, -1);
              exchange.close();
            });
    server.start();
    try {
      URI webhook = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
      Alarms first = new Alarms(home, Alarms.read(home));
      assertThatThrownBy(() -> first.tell(webhook, DOWN)).hasMessageContaining("503");
      first.tell(webhook, DOWN);
      first.save(DOWN);

      Alarms next = new Alarms(home, Alarms.read(home));
      next.tell(webhook, DOWN);
      next.tell(webhook, List.of());
      next.tell(webhook, List.of());
    } finally {
      server.stop(0);
    }

    String raised =
        """
        {"version":1,"status":"raised","kind":"PART_DOWN","subject":"gateway",\
        "text":"gateway \\"died\\"","action":"Read its log"}""";
    assertThat(posted)
        .containsExactly(
            raised,
            raised,
            """
            {"version":1,"status":"cleared","kind":"PART_DOWN","subject":"gateway",\
            "text":"Cleared: gateway \\"died\\"","action":""}""");
  }
}
