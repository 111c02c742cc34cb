package weft.agent;

import java.time.Duration;
import java.util.List;
import weft.protocol.HttpApi;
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

/** One agent's dealings with archive-service. */
record Orders(HttpApi archive, String agent) {
  Orders {
    Claim.requireAgentName(agent);
    archive = archive.onBehalfOf(agent);
  }

  List<BurnOrder> open() {
    return archive.list(route("/offers"), BurnOrder.class);
  }

  /** Claimed in this agent's name, and with no result recorded. */
  List<BurnOrder> mine() {
    return archive.list(route("/orders"), BurnOrder.class);
  }

  /** False if another agent was first, or the attempt is no longer wanted. */
  boolean claim(BurnOrder order) {
    try {
      archive.post(route("/claims"), order.attempt());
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
    archive
        .withTimeout(Duration.ofMinutes(10))
        .post(route("/jobs/" + order.attempt().job() + "/layout"), layout);
  }

  Errands errands(String drive) {
    return archive.get(route("/errands?drive=" + HttpApi.encode(drive)), Errands.class);
  }

  void ejected() {
    archive.delete(route("/eject"));
  }

  void report(String disc, DiscReading reading) {
    archive.post(route("/discs/" + disc + "/readings"), reading);
  }

  void report(BurnReport result) {
    archive.post(route("/results"), result);
  }

  void report(AgentStatus status) {
    archive.post(route("/status"), status);
  }

  /** With those of that remote store, if one is named. */
  List<KeptImage> images(String store) {
    return archive.list(route("/images?store=" + store), KeptImage.class);
  }

  void report(KeptImage.Changes changes) {
    archive.post(route("/images"), changes);
  }

  List<Disc> remoteChecks(String store) {
    return archive.list(route("/remote-checks?store=" + store), Disc.class);
  }

  static String route(String rest) {
    return "/agent/v1" + rest;
  }
}
