package weft.archive.catalogue;

import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Claim;
import weft.protocol.routes.AgentsApi;
import weft.service.http.Parameters;

/** The operators' routes about agents. */
@Path("/")
public class AgentResource implements AgentsApi {
  private final Agents agents;

  AgentResource(Agents agents) {
    this.agents = agents;
  }

  @Override
  public List<Agent> agents(@Nullable String after, int limit) {
    return Parameters.page(agents.list(Instant.now()).stream(), Agent::name, after, limit);
  }

  @Override
  public Agent eject(String agent) {
    Claim.requireAgentName(agent);
    return agents.askToEject(agent, Instant.now());
  }

  @Override
  public void forgetAgent(String agent) {
    Claim.requireAgentName(agent);
    agents.forget(agent, Instant.now());
  }
}
