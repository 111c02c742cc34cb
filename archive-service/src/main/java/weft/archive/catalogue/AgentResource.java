package weft.archive.catalogue;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import java.time.Instant;
import java.util.List;
import weft.protocol.archive.Agent;

/** The operators' routes about agents. */
@Path("/")
public class AgentResource {
  private final Agents agents;

  AgentResource(Agents agents) {
    this.agents = agents;
  }

  @GET
  @Path("api/v1/agents")
  public List<Agent> agents() {
    return agents.list(Instant.now());
  }

  @POST
  @Path("api/v1/agents/{agent}/eject")
  public Agent eject(@PathParam("agent") String agent) {
    return agents.askToEject(agent, Instant.now());
  }

  @DELETE
  @Path("api/v1/agents/{agent}")
  public void forget(@PathParam("agent") String agent) {
    agents.forget(agent, Instant.now());
  }
}
