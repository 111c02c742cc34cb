package weft.gateway.operations;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Overview;
import weft.protocol.operations.Diagnosis;
import weft.protocol.operations.Diagnosis.Check;
import weft.protocol.operations.Diagnosis.Grade;
import weft.protocol.operations.ServiceStatus;

/** Says what a survey's findings mean, and what to mend. */
public final class Doctor {
  private static final long STUCK_SECONDS = 60;
  private static final long FAR_BEHIND = 1000;
  private static final Duration CLOCKS_APART = Duration.ofSeconds(10);

  private Doctor() {}

  public static Diagnosis diagnose(DeploymentProbe.Findings findings) {
    List<Check> checks = new ArrayList<>();
    findings.replicas().forEach(replica -> checks.add(replica(replica, findings.replicas())));
    findings
        .kafka()
        .value()
        .ifPresentOrElse(
            kafka -> checks.addAll(kafka(kafka)),
            () ->
                checks.add(
                    new Check(
                        Grade.FAULT,
                        "Kafka",
                        findings.kafka().failure(),
                        "start its brokers, and check kafka.bootstrap.servers and the credentials")));
    findings
        .archives()
        .value()
        .ifPresentOrElse(
            overview -> checks.addAll(archives(overview, findings.agents())),
            () ->
                checks.add(
                    new Check(
                        Grade.FAULT,
                        "archives",
                        "their state is unknown: " + findings.archives().failure(),
                        "mend archive-service and history-service first")));
    return new Diagnosis(checks);
  }

  private static Check replica(DeploymentProbe.Replica replica, List<DeploymentProbe.Replica> all) {
    String subject = replica.service() + ", " + replica.address();
    ServiceStatus status = replica.status().value().orElse(null);
    if (status == null) {
      return new Check(
          Grade.FAULT,
          subject,
          replica.status().failure(),
          "start it, or correct weft." + replica.service() + ".url and weft.service-token");
    } else if (status.fault() != null) {
      return new Check(Grade.FAULT, subject, status.fault(), "its log has the details");
    } else if (status.outboxAgeSeconds() > STUCK_SECONDS) {
      return new Check(
          Grade.FAULT,
          subject,
          status.outboxEvents()
              + " events have waited for Kafka, for up to "
              + status.outboxAgeSeconds()
              + " s",
          "check its kafka.* settings; its log has the cause");
    } else if (all.stream()
            .filter(other -> other.service().equals(replica.service()))
            .flatMap(other -> other.status().value().stream())
            .filter(other -> other.instance().equals(status.instance()))
            .count()
        > 1) {
      return new Check(
          Grade.FAULT,
          subject,
          "another replica is also called "
              + status.instance()
              + ", and Kafka serves only one of them",
          "give each its own weft.instance");
    } else if (Duration.between(status.time(), replica.asked()).abs().compareTo(CLOCKS_APART) > 0) {
      return new Check(
          Grade.WARNING, subject, "its clock says " + status.time(), "run NTP on every machine");
    }
    return new Check(Grade.OK, subject, "answers, and so does its database", "");
  }

  private static List<Check> kafka(DeploymentProbe.Kafka kafka) {
    List<Check> checks = new ArrayList<>();
    checks.add(
        !kafka.thin().isEmpty()
            ? new Check(
                Grade.WARNING,
                "Kafka",
                "too few copies are in step of " + String.join(", ", kafka.thin()),
                "start the broker that is down")
            : kafka.brokers() > 1 && kafka.fewestCopies() == 1
                ? new Check(
                    Grade.WARNING,
                    "Kafka",
                    "a topic has one copy, though there are " + kafka.brokers() + " brokers",
                    "raise its replication factor, and default.replication.factor")
                : new Check(
                    Grade.OK,
                    "Kafka",
                    kafka.brokers()
                        + (kafka.brokers() == 1 ? " broker answers" : " brokers answer"),
                    ""));
    kafka
        .lagByGroup()
        .forEach(
            (group, lag) -> {
              if (lag > FAR_BEHIND) {
                checks.add(
                    new Check(
                        Grade.WARNING,
                        "Kafka",
                        group + " is " + lag + " events behind",
                        "if that does not shrink, see its service's log"));
              }
            });
    if (kafka.deadLetters() > 0) {
      checks.add(
          new Check(
              Grade.WARNING,
              "Kafka",
              "dead letters: " + kafka.deadLetters(),
              "run `weft dead-letters list`"));
    }
    return checks;
  }

  private static List<Check> archives(Overview overview, List<Agent> agents) {
    List<Check> checks = new ArrayList<>();
    overview.needs().stream()
        .filter(need -> need.kind().isAlarm())
        .forEach(
            need -> checks.add(new Check(Grade.FAULT, "archives", need.text(), need.action())));
    overview.needs().stream()
        .filter(need -> need.kind() == Overview.Kind.CLOCK || need.kind() == Overview.Kind.NOT_SAFE)
        .forEach(
            need -> checks.add(new Check(Grade.WARNING, "archives", need.text(), need.action())));
    if (agents.isEmpty() && overview.projects().isEmpty()) {
      checks.add(
          new Check(
              Grade.FAULT,
              "archives",
              "no agent has reported",
              "start one, and check its token and weft.archive-service.url"));
    } else if (checks.isEmpty()
        && agents.stream()
            .allMatch(agent -> agent.recorder().simulated() && agent.remote() == null)) {
      checks.add(
          new Check(
              Grade.WARNING,
              "archives",
              "every recorder is simulated, so the discs are files",
              "give an agent a real drive, or a remote store with WEFT_REMOTE"));
    }
    return checks.isEmpty() ? List.of(new Check(Grade.OK, "archives", "no alarm", "")) : checks;
  }
}
