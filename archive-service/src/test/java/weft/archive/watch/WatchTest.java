package weft.archive.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.archive.FakeHistories;
import weft.archive.catalogue.Covers;
import weft.archive.catalogue.Healings;
import weft.archive.catalogue.PurgedCopies;
import weft.archive.plan.Office;
import weft.protocol.Json;
import weft.protocol.Scope;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Overview.Kind;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class WatchTest {
  @Parameter Engine engine;
  private Office office;
  private OverviewBuilder watch;

  @BeforeEach
  void open(@TempDir Path scratch) {
    office = new Office(engine, scratch);
    watch =
        new OverviewBuilder(
            office.histories,
            office.catalogue,
            office.discs,
            office.plans,
            office.agents,
            office.orders,
            new Covers(office.database),
            new Healings(office.database, office.histories),
            new PurgedCopies(office.database));
  }

  @Test
  void threeNightsOfFailedBurnsAreOverdueByTheOldestChangeAndOneRunCatchesUp() {
    office.nextDisc();
    for (int night = 0; night < 3; night++) {
      office.histories.checkIn(Office.APP, "night " + night);
      office.night();
      IntStream.range(0, 3).forEach(_ -> office.burn("agent1", false));
    }
    Instant oldest = FakeHistories.arrivalOf(3);

    assertThat(watch.overview(Scope.ALL, oldest.plus(Duration.ofHours(25))).projects().getFirst())
        .returns(false, Overview.Safety::overdue)
        .returns(oldest, Overview.Safety::waitingSince);
    office.heartbeat("agent1", oldest.plus(Duration.ofHours(27)), null);
    assertThat(kinds(oldest.plus(Duration.ofHours(27))))
        .filteredOn(Kind::isAlarm)
        .containsExactly(Kind.OVERDUE, Kind.FAILED);
    office.heartbeat("agent1", Instant.now(), null);
    assertThat(watch.overview(Scope.ALL, Instant.now()).nights().getLast().outcome())
        .isEqualTo(Overview.Outcome.FAILED);
    office.run();
    office.burn("agent1", true);
    assertThat(kinds(Instant.now())).noneMatch(Kind::isAlarm);
    assertThat(isSafe()).isTrue();
  }

  @Test
  void aProjectIsSafeOnlyWhileReadableDiscsHoldItsDigest() {
    office.plan("default", Map.of("fullEvery", 9));
    String full = office.nextDisc();
    office.nextDisc();
    office.read(full, "agent1", 9, 0);
    assertThat(isSafe()).isTrue();
    office.read(full, "agent1", 90, 9);
    assertThat(isSafe()).isFalse();
    office.read(full, "agent2", 0, 0);
    assertThat(isSafe()).isTrue();
    office.histories.loseLastCheckin(Office.APP);
    office.histories.checkIn(Office.APP, "the same number, after a restore");
    assertThat(isSafe()).isFalse();
  }

  @Test
  void anArchiveSaysWhatItWaitsFor() {
    Instant now = FakeHistories.arrivalOf(1);
    office.plan("default", Map.of("copies", 2));
    office.run();
    assertThat(waiting(now))
        .singleElement()
        .asString()
        .endsWith("waits for an agent. Start a burner agent");
    office.heartbeat("agent1", now, "load a blank");
    assertThat(waiting(now))
        .singleElement()
        .asString()
        .endsWith("waits for a disc. On agent1, load a blank");
    office.heartbeat("agent1", now, null);
    assertThat(waiting(now)).isEmpty();
    office.heartbeat("agent2", now.minusSeconds(60), null);
    office.burn("agent1", true);
    assertThat(waiting(now))
        .singleElement()
        .asString()
        .contains("waits for another agent to burn copy 2");
    assertThat(isSafe()).isTrue();
    office.agents.forget("agent2", now);
    assertThat(kinds(now)).doesNotContain(Kind.WAITING, Kind.SILENT_AGENT);
  }

  @Test
  void theWebhookHearsOfEachAlarmOnceItAnswersAndOfItsEnd() throws Exception {
    List<String> heard = new CopyOnWriteArrayList<>();
    AtomicInteger status = new AtomicInteger(500);
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          heard.add(Json.read(exchange.getRequestBody(), Webhook.Notice.class).status());
          exchange.sendResponseHeaders(status.getAndSet(204), -1);
          exchange.close();
        });
    server.start();
    try {
      Webhook webhook =
          new Webhook(office.database, "http://127.0.0.1:" + server.getAddress().getPort());
      office.run();
      Instant later = Instant.now().plus(Duration.ofDays(9));
      office.heartbeat("agent1", later, "load a blank");
      List<Overview.Need> needs = watch.overview(Scope.ALL, later).needs();
      assertThat(needs).map(Overview.Need::kind).containsExactly(Kind.OVERDUE, Kind.WAITING);

      assertThatThrownBy(() -> webhook.tell(needs)).hasMessage("the webhook answered HTTP 500");
      webhook.tell(needs);
      webhook.tell(needs);
      webhook.tell(List.of());
      webhook.tell(List.of());
      assertThat(heard).containsExactly("raised", "raised", "cleared");
    } finally {
      server.stop(0);
    }
  }

  private boolean isSafe() {
    return watch.overview(Scope.ALL, Instant.now()).projects().getFirst().safe();
  }

  private List<Kind> kinds(Instant now) {
    return watch.overview(Scope.ALL, now).needs().stream().map(Overview.Need::kind).toList();
  }

  private List<String> waiting(Instant now) {
    return watch.overview(Scope.ALL, now).needs().stream()
        .filter(need -> need.kind() == Kind.WAITING)
        .map(need -> need.text() + ". " + need.action())
        .toList();
  }
}
