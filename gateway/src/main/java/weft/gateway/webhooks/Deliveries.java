package weft.gateway.webhooks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockNews;
import weft.protocol.webhooks.HookEvent;
import weft.service.Chore;
import weft.service.Peers;

/**
 * Posts each webhook what follows its place in the history and in the record of locks. So nothing
 * is queued, no check-in waits for a receiver, and one that was down misses nothing.
 */
@Singleton
final class Deliveries {
  private static final Logger LOG = Logger.getLogger(Deliveries.class);
  private static final Duration POLL = Duration.ofSeconds(2);
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);
  private static final int LOCKS_PER_EVENT = 100;
  private static final int MOST_AT_ONCE = 8;

  private final HookStore store;
  private final Peers peers;
  private final Chore chore = new Chore("calling webhooks", POLL, this::startDue);
  private final Set<UUID> running = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads =
      Executors.newFixedThreadPool(
          MOST_AT_ONCE, Thread.ofPlatform().daemon().name("webhook-", 1).factory());

  /** An event, and the place once it is delivered. */
  private record Next(HookEvent event, HookStore.Place place) {}

  /** Apart, so that a server without webhooks never makes it. */
  private static final class Http {
    static final HttpClient CLIENT =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(PATIENCE)
            .build();
  }

  Deliveries(HookStore store, Peers peers) {
    this.store = store;
    this.peers = peers;
  }

  private void startDue() {
    for (HookStore.Row row : store.due(Instant.now(), LONGEST_PAUSE)) {
      if (running.add(row.hook().id())) {
        threads.execute(() -> serve(row.hook().id()));
      }
    }
  }

  /** One event at a time, so that a long backlog holds up no other hook. */
  private void serve(UUID id) {
    boolean more = false;
    try {
      HookStore.Row row = store.find(id).orElse(null);
      Next next = row == null ? null : next(row.hook().project(), row.place());
      more = row != null && next != null && deliver(row, next);
    } catch (RuntimeException e) {
      LOG.debugf("webhook %s waits for a service: %s", id, e);
    } finally {
      if (more) {
        threads.execute(() -> serve(id));
      } else {
        running.remove(id);
      }
    }
  }

  private @Nullable Next next(ProjectName project, HookStore.Place stored) {
    // After a restore, the numbers can be lower than they were.
    long head = peers.history().project(project).changeset();
    if (head != stored.changeset()) {
      Changeset changeset =
          peers.history().changeset(project, Math.min(head, stored.changeset() + 1));
      Changeset.Link link = changeset.link();
      boolean tag =
          link != null
              && (link.kind() == Changeset.LinkKind.TAG || link.kind() == Changeset.LinkKind.UNTAG);
      return new Next(
          event(
              tag ? HookEvent.Kind.TAG : HookEvent.Kind.CHANGESET,
              project,
              changeset,
              List.of(),
              List.of()),
          new HookStore.Place(changeset.number(), stored.taken(), stored.ended()));
    }
    LockNews news = peers.locks().news(project, stored.taken(), stored.ended(), LOCKS_PER_EVENT);
    if (stored.taken() > news.lastTaken() || stored.ended() > news.lastEnded()) {
      return next(project, new HookStore.Place(head, 0, 0));
    } else if (!news.taken().isEmpty()) {
      return new Next(
          event(HookEvent.Kind.LOCKS_TAKEN, project, null, news.taken(), List.of()),
          new HookStore.Place(head, news.taken().getLast().number(), stored.ended()));
    } else if (!news.ended().isEmpty()) {
      return new Next(
          event(HookEvent.Kind.LOCKS_ENDED, project, null, List.of(), news.ended()),
          new HookStore.Place(head, stored.taken(), news.ended().getLast().number()));
    }
    return null;
  }

  private static HookEvent event(
      HookEvent.Kind kind,
      ProjectName project,
      @Nullable Changeset changeset,
      List<Lock> taken,
      List<EndedLock> ended) {
    return new HookEvent(HookEvent.VERSION, kind, project, Instant.now(), changeset, taken, ended);
  }

  /** Returns whether the receiver has taken it. */
  private boolean deliver(HookStore.Row row, Next next) {
    Instant now = Instant.now();
    if (!store.claim(row, now, now.plus(LONGEST_PAUSE))) {
      return false;
    }
    String result;
    boolean taken = false;
    try {
      int status = post(row, Json.write(next.event).getBytes(UTF_8));
      result = "HTTP " + status;
      taken = status / 100 == 2;
    } catch (IOException e) {
      result =
          "no answer: "
              + (e instanceof ConnectException ? "it cannot be reached" : IoErrors.describe(e));
    }
    int failures = taken ? 0 : row.hook().failures() + 1;
    long pause = taken ? 0 : Math.min(LONGEST_PAUSE.toSeconds() / 2, 1L << Math.min(failures, 30));
    store.record(
        row.hook().id(),
        taken ? next.place : row.place(),
        result,
        failures,
        Instant.now().plusSeconds(pause));
    return taken;
  }

  /** It follows no redirect, and reads nothing of the reply's body. */
  private static int post(HookStore.Row row, byte[] body) throws IOException {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(row.secret().getBytes(UTF_8), mac.getAlgorithm()));
      HttpResponse<InputStream> reply =
          Http.CLIENT.send(
              HttpRequest.newBuilder(row.hook().url())
                  .timeout(PATIENCE)
                  .header("Content-Type", "application/json")
                  .header(
                      HookEvent.SIGNATURE, "sha256=" + HexFormat.of().formatHex(mac.doFinal(body)))
                  .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                  .build(),
              HttpResponse.BodyHandlers.ofInputStream());
      reply.body().close();
      return reply.statusCode();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has HMAC-SHA256", e);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the gateway is stopping");
    }
  }

  void start(@Observes StartupEvent event) {
    chore.start();
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
