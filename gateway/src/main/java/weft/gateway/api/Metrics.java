package weft.gateway.api;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Overview;

/** The archives' state in Prometheus's text format. */
final class Metrics {
  static final String MEDIA_TYPE = "text/plain;version=0.0.4;charset=UTF-8";

  private final StringBuilder text = new StringBuilder();

  private Metrics() {}

  /** No label's value needs quoting, since names of projects and agents have no such characters. */
  static String of(Overview overview, List<Agent> agents, Instant now) {
    Metrics metrics = new Metrics();
    metrics.gauge(
        "project_safe",
        "1 if verified discs hold the project's newest changeset",
        "project",
        overview.projects(),
        Overview.Safety::project,
        project -> project.safe() ? 1 : 0);
    metrics.gauge(
        "project_overdue",
        "1 if a change has been on no disc for longer than its plan allows",
        "project",
        overview.projects(),
        Overview.Safety::project,
        project -> project.overdue() ? 1 : 0);
    metrics.gauge(
        "project_unarchived_seconds",
        "The age of the oldest change that no verified disc holds",
        "project",
        overview.projects(),
        Overview.Safety::project,
        project ->
            project.waitingSince() == null
                ? 0
                : Duration.between(project.waitingSince(), now).toSeconds());
    metrics.gauge(
        "agent_online",
        "1 while the agent's heartbeats arrive",
        "agent",
        agents,
        Agent::name,
        agent -> agent.online() ? 1 : 0);
    metrics.gauge(
        "agent_last_heartbeat_timestamp_seconds",
        "When the agent was last heard",
        "agent",
        agents,
        Agent::name,
        agent -> agent.lastSeen().getEpochSecond());
    metrics.gauge(
        "needs",
        "How many things of this kind need a person",
        "kind",
        List.of(Overview.Kind.values()),
        kind -> kind.name().toLowerCase(Locale.ROOT),
        kind -> overview.needs().stream().filter(need -> need.kind() == kind).count());
    return metrics.text.toString();
  }

  private <T> void gauge(
      String name,
      String help,
      String label,
      List<T> items,
      Function<T, Object> key,
      ToLongFunction<T> value) {
    text.append("# HELP weft_%1$s %2$s.\n# TYPE weft_%1$s gauge\n".formatted(name, help));
    items.forEach(
        item ->
            text.append(
                "weft_"
                    + name
                    + "{"
                    + label
                    + "=\""
                    + key.apply(item)
                    + "\"} "
                    + value.applyAsLong(item)
                    + "\n"));
  }
}
