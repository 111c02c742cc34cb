package weft.gateway.api;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tag;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import weft.gateway.operations.DeploymentProbe;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Overview;
import weft.protocol.operations.ServiceStatus;

/**
 * A deployment's state for Prometheus. Each scrape has its own registry, so what is gone leaves no
 * series.
 */
final class Metrics {
  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

  private Metrics() {}

  static String of(DeploymentProbe.Findings findings, Instant now) {
    Metrics metrics = new Metrics();
    metrics.parts(findings);
    findings.kafka().value().ifPresent(metrics::kafka);
    findings
        .archives()
        .value()
        .ifPresent(
            overview -> {
              overview.projects().forEach(project -> metrics.project(project, now));
              findings.agents().forEach(metrics::agent);
              metrics.needs(overview.needs());
            });
    return metrics.registry.scrape();
  }

  private void parts(DeploymentProbe.Findings findings) {
    Map<String, Boolean> up = new HashMap<>();
    Map<String, ServiceStatus> outboxes = new HashMap<>();
    for (DeploymentProbe.Replica replica : findings.replicas()) {
      Optional<ServiceStatus> status = replica.status().value();
      up.merge(
          replica.service(),
          status.filter(found -> found.fault() == null).isPresent(),
          Boolean::logicalAnd);
      status.ifPresent(found -> outboxes.putIfAbsent(replica.service(), found));
    }
    up.put("kafka", findings.kafka().value().isPresent());
    up.put("archive-status", findings.archives().value().isPresent());
    up.forEach(
        (part, answers) ->
            gauge(
                "part.up",
                "1 if it answers without a fault, on every replica",
                Tag.of("part", part),
                answers ? 1 : 0));
    outboxes.forEach(
        (name, status) -> {
          Tag service = Tag.of("service", name);
          gauge(
              "outbox.age.seconds",
              "The age of the oldest event that waits for Kafka",
              service,
              status.outboxAgeSeconds());
          gauge("outbox.events", "How many events wait for Kafka", service, status.outboxEvents());
        });
  }

  private void kafka(DeploymentProbe.Kafka kafka) {
    kafka
        .lagByGroup()
        .forEach(
            (group, lag) ->
                gauge(
                    "consumer.lag",
                    "How many events a consumer group has yet to deal with",
                    Tag.of("group", group),
                    lag));
    gauge(
        "dead.letters",
        "How many events could not be read, and are not dealt with",
        Tag.of("topic", "weft.dead-letters"),
        kafka.deadLetters());
  }

  private void project(Overview.Safety safety, Instant now) {
    Tag project = Tag.of("project", safety.project().value());
    int protection =
        switch (safety.protection()) {
          case NO_COPY -> 0;
          case THIS_MACHINE -> 1;
          case SAFE -> 2;
        };
    long waited =
        safety.waitingSince() == null
            ? 0
            : Duration.between(safety.waitingSince(), now).toSeconds();
    gauge(
        "project.safe",
        "1 if a verified copy off the server's disk holds the project's newest changeset",
        project,
        safety.safe() ? 1 : 0);
    gauge(
        "project.protection", "0 on no copy, 1 on this machine only, 2 safe", project, protection);
    gauge(
        "project.overdue",
        "1 if a change has waited for its copy for longer than its plan allows",
        project,
        safety.overdue() ? 1 : 0);
    gauge(
        "project.unarchived.seconds",
        "The age of the oldest change that waits for its copy",
        project,
        waited);
  }

  private void agent(Agent agent) {
    Tag name = Tag.of("agent", agent.name());
    gauge("agent.online", "1 while the agent's heartbeats arrive", name, agent.online() ? 1 : 0);
    gauge(
        "agent.last.heartbeat.timestamp.seconds",
        "When the agent was last heard",
        name,
        agent.lastSeen().getEpochSecond());
  }

  private void needs(List<Overview.Need> needs) {
    for (Overview.Kind kind : Overview.Kind.values()) {
      gauge(
          "needs",
          "How many things of this kind need a person",
          Tag.of("kind", kind.name().toLowerCase(Locale.ROOT)),
          needs.stream().filter(need -> need.kind() == kind).count());
    }
  }

  private void gauge(String name, String help, Tag tag, long value) {
    Gauge.builder("weft." + name, () -> value)
        .description(help)
        .tags(List.of(tag))
        .register(registry);
  }
}
