package weft.e2e.daily;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.protocol.Json;
import weft.protocol.webhooks.HookEvent;
import weft.testing.Command;
import weft.testing.Needs;

class WebhooksTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  private record Received(String signature, String body) {
    HookEvent event() {
      return Json.parse(body, HookEvent.class);
    }
  }

  @Test
  void aReceiverThatWasDownGetsEveryEventSignedAndHoldsUpNoCheckin() throws Exception {
    Desk desk = stack.newProject("hooked", scratch, Map.of("a", "1\n"));
    desk.change("a", "2\n", "Before the hook");
    // A listing first ends the locks of the check-ins that have committed.
    assertThat(desk.run("locks")).isEmpty();
    List<Received> received = new CopyOnWriteArrayList<>();
    AtomicBoolean up = new AtomicBoolean();
    HttpServer receiver =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        exchange -> {
          try (exchange) {
            // While it is down, it hangs up without a word.
            if (up.get()) {
              received.add(
                  new Received(
                      exchange.getRequestHeaders().getFirst(HookEvent.SIGNATURE),
                      new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
              exchange.sendResponseHeaders(204, -1);
            }
          }
        });
    receiver.start();
    try {
      assertThat(desk.refused("webhook", "add", "hooked", "file:///etc")).contains("http or https");
      String secret =
          desk.run(
                  "webhook",
                  "add",
                  "hooked",
                  "http://127.0.0.1:" + receiver.getAddress().getPort() + "/hook")
              .lines()
              .toList()
              .getLast();
      desk.change("a", "3\n", "First");
      desk.run("tag", "v1");
      desk.change("a", "4\n", "Second");
      Stack.eventually().until(() -> desk.run("webhook", "list").contains("no answer"));
      Thread.sleep(Duration.ofSeconds(Integer.getInteger("weft.outage", 0)));
      up.set(true);

      Stack.eventually()
          .until(() -> received.stream().mapToInt(each -> each.event().ended().size()).sum() == 2);
      assertThat(received.subList(0, 3))
          .extracting(each -> each.event().kind() + " " + each.event().changeset().number())
          .containsExactly("CHANGESET 3", "TAG 4", "CHANGESET 5");
      assertThat(received)
          .flatExtracting(each -> each.event().taken())
          .extracting(lock -> lock.path().value())
          .containsExactly("a", "a");
      for (Received each : received) {
        assertThat(
                Command.of(
                        Needs.program("openssl", "openssl"),
                        "dgst",
                        "-sha256",
                        "-hmac",
                        secret,
                        "-r")
                    .reading(each.body().getBytes(UTF_8))
                    .succeed()
                    .out())
            .startsWith(each.signature().replace("sha256=", "") + " ");
      }
      String listed = desk.run("webhook", "list");
      assertThat(listed).contains("HTTP 204").doesNotContain(secret, "failure");
      desk.run("webhook", "remove", listed.lines().toList().getLast().split(" ", -1)[0]);
      assertThat(desk.run("webhook", "list")).isEmpty();
    } finally {
      receiver.stop(0);
    }
  }
}
