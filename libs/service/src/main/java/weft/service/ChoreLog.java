package weft.service;

import io.quarkus.scheduler.FailedExecution;
import io.quarkus.scheduler.SuccessfulExecution;
import jakarta.enterprise.event.Observes;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.logging.Logger;
import weft.protocol.ProblemException;

/**
 * Logs background work once for each outage, not for each try. A scheduled method's identity is its
 * name here.
 */
final class ChoreLog {
  private static final Logger LOG = Logger.getLogger(Chore.class);
  private static final Set<String> FAILING = ConcurrentHashMap.newKeySet();

  private ChoreLog() {}

  static void failed(String name, Throwable failure) {
    if (FAILING.add(name)) {
      LOG.warnf(
          failure instanceof ProblemException ? null : failure,
          "%s failed, and will be tried again: %s",
          name,
          failure.getMessage());
    }
  }

  static void succeeded(String name) {
    if (FAILING.remove(name)) {
      LOG.infof("%s works again", name);
    }
  }

  static void onFailure(@Observes FailedExecution run) {
    failed(run.getExecution().getTrigger().getId(), run.getException());
  }

  static void onSuccess(@Observes SuccessfulExecution run) {
    succeeded(run.getExecution().getTrigger().getId());
  }
}
