package weft.gateway.api;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import weft.gateway.operations.Survey;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Overview;
import weft.protocol.operations.Vitals;

/** A deployment's state in Prometheus's text format. */
final class Metrics {

  private final StringBuilder text = new StringBuilder();

  private Metrics() {}

  /** No label's value needs quoting, since names of projects and agents have no such characters. */
  static String of(Survey.Findings findings, Instant now) {
    Metrics metrics = new Metrics();
    Map<String, Boolean> answers = new LinkedHashMap<>();
    Map<String, List<Vitals>> vitals = new LinkedHashMap<>();
    for (Survey.Replica replica : findings.replicas()) {
      answers.merge(
          replica.service(),
          replica.vitals().value().filter(found -> found.fault() == null).isPresent(),
          Boolean::logicalAnd);
      replica
          .vitals()
          .value()
          .ifPresent(
              found ->
                  vitals.computeIfAbsent(replica.service(), _ -> new ArrayList<>()).add(found));
    }
    answers.put("kafka", findings.kafka().value().isPresent());
    answers.put("archive-status", findings.archives().value().isPresent());
    metrics.gauge(
        "part_up",
        "1 if it answers without a fault, on every replica",
        "part",
        answers.entrySet(),
        Map.Entry::getKey,
        part -> part.getValue() ? 1 : 0);
    metrics.gauge(
        "outbox_age_seconds",
        "The age of the oldest event that waits for Kafka",
        "service",
        vitals.entrySet(),
        Map.Entry::getKey,
        service -> service.getValue().getFirst().outboxAgeSeconds());
    metrics.gauge(
        "outbox_events",
        "How many events wait for Kafka",
        "service",
        vitals.entrySet(),
        Map.Entry::getKey,
        service -> service.getValue().getFirst().outboxEvents());
    findings
        .kafka()
        .value()
        .ifPresent(
            kafka -> {
              metrics.gauge(
                  "consumer_lag",
                  "How many events a consumer group has yet to deal with",
                  "group",
                  kafka.lagByGroup().entrySet(),
                  Map.Entry::getKey,
                  Map.Entry::getValue);
              metrics.gauge(
                  "dead_letters",
                  "How many events could not be read, and are not dealt with",
                  "topic",
                  List.of(kafka),
                  _ -> "weft.dead-letters",
                  Survey.Kafka::deadLetters);
            });
    findings
        .archives()
        .value()
        .ifPresent(overview -> archives(metrics, overview, findings.agents(), now));
    return metrics.text.toString();
  }

  private static void archives(
      Metrics metrics, Overview overview, List<Agent> agents, Instant now) {
    metrics.gauge(
        "project_safe",
        "1 if a verified copy off the server's disk holds the project's newest changeset",
        "project",
        overview.projects(),
        Overview.Safety::project,
        project -> project.safe() ? 1 : 0);
    metrics.gauge(
        "project_protection",
        "0 on no copy, 1 on this machine only, 2 safe",
        "project",
        overview.projects(),
        Overview.Safety::project,
        project ->
            switch (project.protection()) {
              case NO_COPY -> 0;
              case THIS_MACHINE -> 1;
              case SAFE -> 2;
            });
    metrics.gauge(
        "project_overdue",
        "1 if a change has waited for its copy for longer than its plan allows",
        "project",
        overview.projects(),
        Overview.Safety::project,
        project -> project.overdue() ? 1 : 0);
    metrics.gauge(
        "project_unarchived_seconds",
        "The age of the oldest change that waits for its copy",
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
  }

  private <T> void gauge(
      String name,
      String help,
      String label,
      Collection<T> items,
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
