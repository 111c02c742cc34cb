package weft.cli.archive;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.protocol.archive.Agent;

/** The commands for burner agents. */
public final class AgentCommands {
  private AgentCommands() {}

  @Command(name = "agents", description = "List the burner agents and their media.")
  public static final class Agents implements Action {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<Agent> agents = context.gateway().archives().agents();
      if (json) {
        context.terminal().json(agents.stream());
      } else if (agents.isEmpty()) {
        context.terminal().line("No agent has reported yet");
      } else {
        context
            .terminal()
            .table(
                List.of("AGENT", "STATE", "MEDIUM", "RECORDER", "REMOTE STORE"),
                agents.stream()
                    .map(
                        agent ->
                            List.of(
                                agent.name(),
                                stateOf(agent),
                                agent.recorder().medium(),
                                agent.recorder().identity()
                                    + (agent.recorder().simulated() ? " (simulated)" : ""),
                                requireNonNullElse(agent.remote(), "none")
                                    + (agent.store() == null
                                        ? ""
                                        : agent.store().fault() != null
                                            ? " (cannot be used)"
                                            : agent.store().nearby() != null
                                                ? " (on this machine)"
                                                : "")))
                    .toList());
      }
      return OK;
    }
  }

  @Command(name = "eject", description = "Ask an agent to open its tray, once its drive is idle.")
  static final class Eject implements Action {
    @Parameters(paramLabel = "AGENT")
    String agent = "";

    @Override
    public int run(Context context) throws IOException {
      context.gateway().archives().eject(agent);
      context.terminal().line("Asked " + agent + " to open its tray");
      return OK;
    }
  }

  @Command(
      name = "forget",
      description = "Forget an agent that is gone, and what was noted against its drive.")
  static final class Forget implements Action {
    @Parameters(paramLabel = "AGENT")
    String agent = "";

    @Override
    public int run(Context context) throws IOException {
      context.gateway().archives().forget(agent);
      context
          .terminal()
          .line("Forgot " + agent + ". If it still runs, it is back with its next heartbeat.");
      return OK;
    }
  }

  private static String stateOf(Agent agent) {
    if (!agent.online()) {
      return "silent since " + Terminal.time(agent.lastSeen());
    }
    return agent.burning() != null
        ? "burning"
        : agent.lowSpace() != null
            ? "low on space"
            : requireNonNullElse(agent.recorder().need(), "ready");
  }
}
