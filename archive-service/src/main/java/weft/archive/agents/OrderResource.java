package weft.archive.agents;

import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import weft.archive.catalogue.Agents;
import weft.archive.catalogue.BurnOrders;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.KeptImages;
import weft.archive.plan.PlanChores;
import weft.protocol.Problem;
import weft.protocol.archive.AgentStatus;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnReport;
import weft.protocol.archive.Claim;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Errands;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.Layout;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.Event;
import weft.protocol.routes.OrdersApi;
import weft.service.events.Publisher;
import weft.service.http.CurrentRequest;

/** An agent's orders, errands and reports. */
@Path("/")
public class OrderResource implements OrdersApi {
  private final BurnOrders orders;
  private final Agents agents;
  private final Discs discs;
  private final KeptImages images;
  private final PlanChores chores;
  private final CurrentRequest current;
  private final Publisher publisher;

  OrderResource(
      BurnOrders orders,
      Agents agents,
      Discs discs,
      KeptImages images,
      PlanChores chores,
      CurrentRequest current,
      Publisher publisher) {
    this.publisher = publisher;
    this.current = current;
    this.images = images;
    this.orders = orders;
    this.agents = agents;
    this.discs = discs;
    this.chores = chores;
  }

  @Override
  public List<BurnOrder> offers() {
    return orders.offers(AgentGuard.caller(current));
  }

  @Override
  public List<BurnOrder> claimed() {
    return orders.claimedBy(AgentGuard.caller(current));
  }

  @Override
  public void claim(AttemptId attempt) {
    if (!orders.claim(new Claim(attempt, AgentGuard.caller(current)))) {
      throw Problem.Kind.CONFLICT.because(
          "attempt " + attempt.attempt() + " of archive " + attempt.job() + " is not open");
    }
  }

  @Override
  public void reportResult(BurnReport report) {
    orders.record(report.attempt(), AgentGuard.caller(current), report.result());
  }

  @Override
  public void reportStatus(AgentStatus status) {
    if (agents.record(AgentGuard.caller(current), status, Instant.now())) {
      chores.reviewSoon();
    }
  }

  @Override
  public void announceBurn(BurnEvent event) {
    announce(event, event.agent());
  }

  @Override
  public void announceHeartbeat(AgentHeartbeat event) {
    announce(event, event.agent());
  }

  private void announce(Event event, String agent) {
    if (!agent.equals(AgentGuard.caller(current))) {
      throw Problem.Kind.FORBIDDEN.because("an agent's events must be in its own name");
    }
    var _ = publisher.send(event);
  }

  @Override
  public List<KeptImage> keptImages(String store) {
    return images.inReachOf(AgentGuard.caller(current), store);
  }

  @Override
  public void reportImages(KeptImage.Changes changes) {
    images.record(AgentGuard.caller(current), changes);
    chores.reviewSoon();
  }

  /** The copies in that remote store that should be read again. */
  @Override
  public List<Disc> remoteChecks(String store) {
    return discs.dueIn(store);
  }

  /** Read as a stream, since it can be larger than a user's request may be. */
  @Override
  public void layOut(UUID id, Layout layout) {
    orders.layOut(id, layout);
  }

  @Override
  public Errands errands(String drive) {
    String agent = AgentGuard.caller(current);
    return new Errands(agents.shouldEject(agent), discs.dueFor(agent, drive));
  }

  @Override
  public void ejected() {
    agents.ejected(AgentGuard.caller(current));
  }

  @Override
  public void reportReading(String disc, DiscReading reading) {
    discs.record(
        disc,
        new DiscReading(
            reading.id(),
            reading.time(),
            AgentGuard.caller(current),
            reading.drive(),
            reading.findings()));
    chores.reviewSoon();
  }
}
