package weft.agent;

import java.time.Duration;
import java.util.List;
import weft.client.ArchiveClient;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.AgentStatus;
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

/** One agent's dealings with archive-service. */
record Orders(ArchiveClient archive, String agent) {
  Orders {
    Claim.requireAgentName(agent);
    archive = new ArchiveClient(archive.endpoint().onBehalfOf(agent));
  }

  List<BurnOrder> open() {
    return archive.offers();
  }

  /** Claimed in this agent's name, and with no result recorded. */
  List<BurnOrder> mine() {
    return archive.claimed();
  }

  /** False if another agent was first, or the attempt is no longer wanted. */
  boolean claim(BurnOrder order) {
    try {
      archive.claim(order.attempt());
      return true;
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.CONFLICT) || e.is(Problem.Kind.NOT_FOUND)) {
        return false;
      }
      throw e;
    }
  }

  /** Another agent's may stand already, so orders are asked for again afterwards. */
  void propose(BurnOrder order, Layout layout) {
    archive.withTimeout(Duration.ofMinutes(10)).layOut(order.attempt().job(), layout);
  }

  Errands errands(String drive) {
    return archive.errands(drive);
  }

  void ejected() {
    archive.ejected();
  }

  void report(String disc, DiscReading reading) {
    archive.reportReading(disc, reading);
  }

  void report(BurnReport result) {
    archive.reportResult(result);
  }

  void report(AgentStatus status) {
    archive.reportStatus(status);
  }

  /** Has archive-service send one of this agent's events. */
  void announce(Event event) {
    if (event instanceof BurnEvent burn) {
      archive.announceBurn(burn);
    } else {
      archive.announceHeartbeat((AgentHeartbeat) event);
    }
  }

  /** With those of that remote store, if one is named. */
  List<KeptImage> images(String store) {
    return archive.keptImages(store);
  }

  void report(KeptImage.Changes changes) {
    archive.reportImages(changes);
  }

  List<Disc> remoteChecks(String store) {
    return archive.remoteChecks(store);
  }
}
