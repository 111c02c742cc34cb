package weft.archive.agents;

import io.quarkus.runtime.Startup;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.protocol.Headers;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.Claim;
import weft.protocol.routes.Routes;
import weft.service.Peers;
import weft.service.http.CurrentRequest;
import weft.service.http.ServiceGuard;

/** Knows each agent by its token, from {@code weft.archive.agent-tokens}. */
@Singleton
@Startup
final class AgentGuard {

  private static final String AGENT = AgentGuard.class.getName();

  private final Map<String, String> namesByToken = new HashMap<>();

  AgentGuard(@ConfigProperty(name = "weft.archive.agent-tokens") Optional<List<String>> pairs) {
    for (String pair : pairs.orElse(List.of())) {
      String[] words = pair.strip().split("\\s*=\\s*", 2);
      if (words.length < 2
          || words[1].length() < Peers.SHORTEST_TOKEN
          || namesByToken.put(words[1], words[0]) != null) {
        throw new IllegalArgumentException(
            "weft.archive.agent-tokens takes NAME=TOKEN,NAME=TOKEN, each token its own and of "
                + Peers.SHORTEST_TOKEN
                + " characters or more");
      }
      Claim.requireAgentName(words[0]);
    }
  }

  static String caller(CurrentRequest request) {
    String name = request.context().get(AGENT);
    if (name == null) {
      throw refusal();
    }
    return name;
  }

  void install(@Observes Filters filters) {
    filters.register(this::screen, ServiceGuard.PRIORITY + 1);
  }

  private void screen(RoutingContext context) {
    if (context.normalizedPath().startsWith("/" + Routes.AGENT + "/")
        && context.normalizedPath().equals(context.request().path())) {
      String authorization = context.request().getHeader("Authorization");
      Optional<String> name =
          namesByToken.entrySet().stream()
              .filter(agent -> Peers.bears(authorization, agent.getKey()))
              .map(Map.Entry::getValue)
              .findFirst()
              .filter(known -> known.equals(context.request().getHeader(Headers.USER)));
      if (name.isEmpty()) {
        ServiceGuard.refuse(context, refusal().problem());
        return;
      }
      context.put(AGENT, name.get());
      ServiceGuard.admit(context);
    }
    context.next();
  }

  private static ProblemException refusal() {
    return Problem.Kind.UNAUTHENTICATED.because(
        "archive-service knows no agent of this name and token",
        "put NAME=TOKEN into its weft.archive.agent-tokens");
  }
}
