package weft.agent;

import java.util.List;
import weft.protocol.HttpApi;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.Claim;

/** One agent's dealings with archive-service's queue. */
record Orders(HttpApi archive, String agent) {
  Orders {
    Claim.requireAgentName(agent);
  }

  List<BurnOrder> open() {
    return archive.list("/internal/orders", BurnOrder.class);
  }

  /** Claimed in this agent's name, and with no result recorded. */
  List<BurnOrder> mine() {
    return archive.list("/internal/agents/" + agent + "/orders", BurnOrder.class);
  }

  /** False if another agent was first, or the attempt is no longer wanted. */
  boolean claim(BurnOrder order) {
    try {
      archive.post("/internal/claims", new Claim(order.attempt(), agent));
      return true;
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.CONFLICT) || e.is(Problem.Kind.NOT_FOUND)) {
        return false;
      }
      throw e;
    }
  }
}
