package weft.locks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.quarkus.test.common.WithTestResource;
import io.quarkus.test.common.http.TestHTTPResource;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.junit.jupiter.api.Test;
import weft.client.ApiRequest;
import weft.client.Endpoint;
import weft.client.LockClient;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.FolderScope;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.ProblemException;
import weft.protocol.events.ChangesetCommitted;
import weft.protocol.events.LocksChanged;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockTarget;
import weft.protocol.locks.Seal;
import weft.protocol.locks.WorkspaceId;
import weft.protocol.routes.Routes;
import weft.testing.servers.Broker;
import weft.testing.servers.Engine;

/** The wiring that all services share, on the production column: PostgreSQL and a broker. */
@QuarkusTest
@WithTestResource(LockServiceTest.Servers.class)
class LockServiceTest {
  private static final String TOKEN = UUID.nameUUIDFromBytes(new byte[1]).toString();
  private static final ProjectName APP = new ProjectName("app");
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  @TestHTTPResource URI base;

  @ConfigProperty(name = "kafka.bootstrap.servers")
  String broker;

  @Inject LockStore store;

  public static class Servers implements QuarkusTestResourceLifecycleManager {
    @Override
    public Map<String, String> start() {
      return Map.of(
          "quarkus.http.test-port",
          "0",
          "quarkus.datasource.pg.jdbc.url",
          Engine.POSTGRESQL.newDatabase(Path.of("target")),
          "kafka.bootstrap.servers",
          Broker.address(),
          "weft.service-token",
          TOKEN,
          // Nothing listens there, so only an event can free a seal.
          "weft.history-service.url",
          "http://127.0.0.1:1");
    }

    @Override
    public void stop() {}
  }

  @Test
  void onlyHealthIsOpenToCallersWithoutTheServiceCredential() {
    Endpoint stranger = new Endpoint("lock-service", base, "wrong");

    assertThat(stranger.open(ApiRequest.raw("GET", "/q/health/ready")).stream())
        .asString(UTF_8)
        .contains("\"UP\"");
    assertThatThrownBy(() -> new LockClient(stranger).locks(APP, null, 1))
        .isInstanceOfSatisfying(
            ProblemException.class, e -> assertThat(e.problem().status()).isEqualTo(401));
  }

  @Test
  void badBodiesAndParametersAreProblemsThatNameTheCause() {
    Endpoint api = new Endpoint("lock-service", base, TOKEN);
    Payload seal = Payload.of(Json.write(Map.of("checkin", UUID.randomUUID())).getBytes(UTF_8));

    assertThatThrownBy(
            () -> api.open(ApiRequest.raw("POST", "/internal/seals").body(Routes.JSON, seal)))
        .hasMessage("the JSON body lacks the field 'project'");
    assertThatThrownBy(() -> api.open(ApiRequest.raw("GET", "/api/v1/projects/-x/locks")))
        .hasMessageContaining("cannot be a project's name");
    assertThatThrownBy(
            () -> api.open(ApiRequest.raw("GET", "/api/v1/projects/app/locks?limit=many")))
        .hasMessageContaining("bad value");
  }

  @Test
  void aStreamedListPassesTheLimitsOfAWholeOneInBothDirections() throws IOException {
    Endpoint api = new Endpoint("lock-service", base, TOKEN);

    Payload numbers = api.open(ApiRequest.raw("GET", "/test/numbers?failAt=-1"));
    Payload sum = api.open(ApiRequest.raw("POST", "/test/sum").body(Routes.JSON, numbers));

    assertThat(Json.readList(sum.stream(), Long.class)).containsExactly(300_000L * 299_999 / 2);
    assertThatThrownBy(
            () ->
                api.open(
                    ApiRequest.raw("POST", "/test/sum")
                        .body(Routes.JSON, Payload.of("[1,\"x\"]".getBytes(UTF_8)))))
        .hasMessage("the JSON body has a bad value at '1'");
  }

  @Test
  void aStreamedListThatFailsIsAProblemOrACutConnection() {
    Endpoint api = new Endpoint("lock-service", base, TOKEN);

    assertThatThrownBy(() -> api.open(ApiRequest.raw("GET", "/test/numbers?failAt=5")))
        .hasMessage("failed at 5");
    assertThatThrownBy(
            () ->
                api.open(ApiRequest.raw("GET", "/test/numbers?failAt=200000")).stream()
                    .readAllBytes())
        .isInstanceOf(IOException.class);
  }

  @Test
  void aMalformedEventIsDeadLetteredAndTheNextOneFreesItsSeal() throws Exception {
    Holder holder =
        new Holder(APP, RefName.TRUNK, "user1", new WorkspaceId(UUID.randomUUID(), "h:/w"));
    List<LockTarget> paths = List.of(new LockTarget(new ProjectPath("a"), 1, Lock.Reach.EXCLUSIVE));
    UUID checkin = UUID.randomUUID();
    store.take(holder, paths, null);
    new LockClient(new Endpoint("lock-service", base, TOKEN))
        .seal(new Seal(checkin, APP, RefName.TRUNK, "user1", holder.workspace(), paths));

    try (var producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker), new StringSerializer(), new StringSerializer())) {
      producer.send(new ProducerRecord<>("weft.changesets", "app", "junk")).get();
      producer
          .send(
              new ProducerRecord<>(
                  "weft.changesets",
                  "app",
                  Json.write(new ChangesetCommitted(1, APP, 2, "d", checkin))))
          .get();
    }

    await().atMost(PATIENCE).until(() -> store.page(APP, FolderScope.ALL, 0, 1).isEmpty());
    awaitOn("weft.dead-letters", "junk");
    awaitOn("weft.locks", Json.write(new LocksChanged(1, APP, 0, 1)));
  }

  private void awaitOn(String topic, String payload) {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            broker,
            "group.id",
            "test-" + topic,
            "auto.offset.reset",
            "earliest");
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      consumer.subscribe(List.of(topic));
      List<String> seen = new ArrayList<>();
      await()
          .pollInSameThread()
          .atMost(PATIENCE)
          .untilAsserted(
              () -> {
                consumer.poll(Duration.ofMillis(200)).forEach(record -> seen.add(record.value()));
                assertThat(seen).contains(payload);
              });
    }
  }
}
