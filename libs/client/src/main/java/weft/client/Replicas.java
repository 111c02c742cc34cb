package weft.client;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/**
 * The servers that stand for one service. They take turns, and one that has failed goes last for a
 * while.
 */
public final class Replicas {

  private final List<Replica> servers = new ArrayList<>();
  private final AtomicInteger turn = new AtomicInteger();

  public Replicas(List<URI> urls, Trust trust) {
    for (URI url : urls) {
      servers.add(new Replica(url, trust));
    }
  }

  /** A call goes to another server only if nothing of it was sent, or it only reads. */
  HttpReply send(ApiRequest call, Map<String, String> headers, Duration timeout)
      throws IOException {
    for (Iterator<Replica> next = inTurn().iterator(); ; ) {
      HttpCall exchange = new HttpCall(next.next(), call, headers);
      try {
        return exchange.send(timeout);
      } catch (IOException e) {
        if (!next.hasNext() || (exchange.hasBegun() && !call.method.equals("GET"))) {
          throw e;
        }
      }
    }
  }

  private List<Replica> inTurn() {
    if (servers.size() == 1) {
      return servers;
    }
    List<Replica> order = new ArrayList<>(servers);
    Collections.rotate(order, turn.getAndIncrement());
    List<Replica> failed = order.stream().filter(Replica::hasFailedLately).toList();
    order.removeAll(failed);
    order.addAll(failed);
    return order;
  }

  @Override
  public String toString() {
    return servers.stream().map(server -> server.base).collect(Collectors.joining(" or "));
  }
}
