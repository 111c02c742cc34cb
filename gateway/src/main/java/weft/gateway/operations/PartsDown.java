package weft.gateway.operations;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import weft.client.MaintenanceClient;
import weft.protocol.ProblemException;
import weft.service.Peers;

/**
 * Which parts of the server do not answer. It asks in the background, and only while someone looks.
 */
@Singleton
public final class PartsDown {
  private static final Duration LIFE = Duration.ofSeconds(10);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Peers peers;
  private final KafkaAdmin broker;
  private final AtomicBoolean asking = new AtomicBoolean();
  private volatile List<Part> down = List.of();
  private volatile long asked = System.nanoTime() - LIFE.toNanos();

  /** With what stops while it is down. */
  public enum Part {
    HISTORY("history-service", "Nothing can be read, checked in or archived."),
    LOCKS("lock-service", "Nobody can lock or check in. Reading and archives go on."),
    ARCHIVES(
        "archive-service",
        "No archive is made, and the changelog cannot be read. Check-ins go on."),
    KAFKA(
        "Kafka",
        "Check-ins and archives go on, but other programs get no events, and no burn's progress is shown.");

    public final String service;
    public final String effect;

    Part(String service, String effect) {
      this.service = service;
      this.effect = effect;
    }
  }

  PartsDown(Peers peers, KafkaAdmin broker) {
    this.peers = peers;
    this.broker = broker;
  }

  /** What the last round of questions found, unless that is long ago. */
  public List<Part> now() {
    long age = System.nanoTime() - asked;
    if (age >= LIFE.toNanos() && asking.compareAndSet(false, true)) {
      Thread.ofPlatform().daemon().name("parts-down").start(this::ask);
    }
    return age > 4 * LIFE.toNanos() ? List.of() : down;
  }

  /** The same once a service has just failed, which the last round may not have seen. */
  public List<Part> afterFailureOf(Part part) {
    List<Part> known = now();
    return known.contains(part) || answers(part)
        ? known
        : Stream.concat(known.stream(), Stream.of(part)).sorted().toList();
  }

  private void ask() {
    try {
      down = Stream.of(Part.values()).filter(part -> !answers(part)).toList();
      asked = System.nanoTime();
    } finally {
      asking.set(false);
    }
  }

  private boolean answers(Part part) {
    return part == Part.KAFKA
        ? broker.answers()
        : peers.replicasOf(part.service).values().stream().anyMatch(PartsDown::answers);
  }

  private static boolean answers(MaintenanceClient replica) {
    try {
      replica.withTimeout(PATIENCE).status();
      return true;
    } catch (ProblemException _) {
      return false;
    }
  }
}
