package weft.gateway.accounts;

import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.protocol.Problem;
import weft.service.http.RequestLimit;

/**
 * Counts the requests under way. Half of the places go to whoever comes first, and the rest only to
 * users who have almost none.
 */
@Singleton
final class FairShare {
  private static final int WHEN_BUSY = 2;

  private final int most;
  private final Map<String, Integer> underWay = new HashMap<>();
  private int total;

  FairShare(
      @ConfigProperty(name = "weft.most-requests", defaultValue = RequestLimit.MOST_REQUESTS)
          int most) {
    this.most = most;
  }

  /**
   * Returns what gives the place back. Whoever has not signed in is known by an address, of which
   * there are too many to keep places for.
   */
  synchronized Runnable enter(String who, boolean signedIn) {
    int own = underWay.getOrDefault(who, 0);
    int allowed = total < most / 2 ? Math.max(WHEN_BUSY, most * 2 / 5) : WHEN_BUSY;
    if (own >= (signedIn ? allowed : WHEN_BUSY * 2)) {
      throw Problem.Kind.TOO_MANY.because(
          who + " has " + own + " requests under way", "wait for them to end");
    } else if (total >= (signedIn ? most : most * 3 / 4)) {
      throw RequestLimit.reached();
    }
    underWay.put(who, own + 1);
    total++;
    return () -> leave(who);
  }

  private synchronized void leave(String who) {
    total--;
    underWay.computeIfPresent(who, (_, own) -> own == 1 ? null : own - 1);
  }
}
