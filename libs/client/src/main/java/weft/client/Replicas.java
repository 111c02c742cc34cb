package weft.client;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import weft.files.IoErrors;
import weft.files.Pem;
import weft.protocol.Problem;

/**
 * The servers that stand for one service. They take turns, and one that has failed goes last for a
 * while.
 */
public final class Replicas {
  /** Connections are reused only with the same factory. */
  private static final Map<Path, SSLSocketFactory> TRUST = new ConcurrentHashMap<>();

  private final List<Replica> servers = new ArrayList<>();
  private final AtomicInteger turn = new AtomicInteger();

  /** With {@code authorities}, a PEM file, TLS trusts those certificates and no others. */
  public Replicas(List<URI> urls, Optional<Path> authorities) {
    SSLSocketFactory tls =
        authorities.isEmpty() ? null : TRUST.computeIfAbsent(authorities.get(), Replicas::trusting);
    for (URI url : urls) {
      servers.add(new Replica(url, tls));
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

  private static SSLSocketFactory trusting(Path file) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, Pem.trusting(Pem.certificates(file)), null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException e) {
      throw Problem.Kind.INVALID.because(
          "WEFT_CA_FILE "
              + file
              + " cannot be used: "
              + (e instanceof IOException io ? IoErrors.cause(io) : e.getMessage()),
          "give a PEM file with the certificate that signed the server's");
    }
  }
}
