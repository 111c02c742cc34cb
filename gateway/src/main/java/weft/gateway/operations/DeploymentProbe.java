package weft.gateway.operations;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import weft.client.ArchiveClient;
import weft.protocol.Limits;
import weft.protocol.ProblemException;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Overview;
import weft.protocol.operations.ServiceStatus;
import weft.service.Peers;
import weft.service.store.Maintenance;

/** Asks every replica and Kafka how they are, all at once. */
@Singleton
public final class DeploymentProbe {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Peers peers;
  private final Maintenance maintenance;
  private final KafkaAdmin broker;
  private final DeadLetters deadLetters;

  /** A value; or, where it is empty, why. */
  public record Answer<T>(Optional<T> value, String failure) {}

  /** {@code asked} is when its status came. */
  public record Replica(
      String service, String address, Answer<ServiceStatus> status, Instant asked) {}

  /**
   * {@code fewestCopies} is of any partition, and {@code thin} are the topics that lack some of
   * theirs.
   */
  public record Kafka(
      int brokers,
      int fewestCopies,
      Set<String> thin,
      SortedMap<String, Long> lagByGroup,
      int deadLetters) {}

  /** All that was found. */
  public record Findings(
      List<Replica> replicas, Answer<Kafka> kafka, Answer<Overview> archives, List<Agent> agents) {}

  DeploymentProbe(
      Peers peers, Maintenance maintenance, KafkaAdmin broker, DeadLetters deadLetters) {
    this.peers = peers;
    this.maintenance = maintenance;
    this.broker = broker;
    this.deadLetters = deadLetters;
  }

  public Findings run() {
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      List<CompletableFuture<Replica>> replicas = new ArrayList<>();
      replicas.add(
          CompletableFuture.supplyAsync(
              () -> new Replica("gateway", "this one", ask(maintenance::status), Instant.now()),
              threads));
      for (String service : List.of("history-service", "lock-service", "archive-service")) {
        peers
            .replicasOf(service)
            .forEach(
                (url, api) ->
                    replicas.add(
                        CompletableFuture.supplyAsync(
                            () ->
                                new Replica(
                                    service,
                                    url.toString(),
                                    ask(() -> api.withTimeout(PATIENCE).status()),
                                    Instant.now()),
                            threads)));
      }
      ArchiveClient archive = peers.archive().withTimeout(PATIENCE);
      var overview = CompletableFuture.supplyAsync(() -> ask(archive::overview), threads);
      var agents =
          CompletableFuture.supplyAsync(
              () -> ask(() -> archive.agents(null, Limits.PAGE)), threads);
      Answer<Kafka> kafka =
          ask(
              () -> {
                KafkaAdmin.State state = broker.state();
                return new Kafka(
                    state.brokers(),
                    state.fewestCopies(),
                    state.thin(),
                    state.lagByGroup(),
                    deadLetters.list().size());
              });
      return new Findings(
          replicas.stream().map(CompletableFuture::join).toList(),
          kafka,
          overview.join(),
          agents.join().value.orElse(List.of()));
    }
  }

  private static <T> Answer<T> ask(Supplier<T> question) {
    try {
      return new Answer<>(Optional.of(question.get()), "");
    } catch (ProblemException e) {
      return new Answer<>(Optional.empty(), e.problem().detail());
    }
  }
}
