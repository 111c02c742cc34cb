package weft.archive.catalogue;

import io.smallrye.common.annotation.Blocking;
import jakarta.inject.Singleton;
import java.time.Instant;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.BurnEvent;
import weft.service.events.Inbox;

/** Puts what agents report into the catalogue. */
@Singleton
final class AgentReports {
  private final Orders orders;
  private final Agents agents;

  AgentReports(Orders orders, Agents agents) {
    this.orders = orders;
    this.agents = agents;
  }

  @Incoming("burns")
  @Blocking
  void onBurn(String payload) {
    Inbox.take(
        payload,
        BurnEvent.class,
        event -> {
          if (event.result() != null) {
            orders.record(event.attempt(), event.agent(), event.result());
          }
        });
  }

  @Incoming("agents")
  @Blocking
  void onHeartbeat(String payload) {
    Inbox.take(payload, AgentHeartbeat.class, heartbeat -> agents.record(heartbeat, Instant.now()));
  }
}
