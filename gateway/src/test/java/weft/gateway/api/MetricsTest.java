package weft.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.gateway.operations.DeploymentProbe;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Recorder;
import weft.protocol.operations.ServiceStatus;
import weft.testing.Command;
import weft.testing.Needs;

/** Prometheus's own promtool is the judge. */
class MetricsTest {
  private static final String TROUBLE =
      metrics(
          9999,
          new Overview(
              List.of(
                  new Overview.Safety(
                      new ProjectName("app"),
                      1,
                      false,
                      Overview.Protection.THIS_MACHINE,
                      Instant.EPOCH,
                      true,
                      true,
                      null)),
              Stream.of(Overview.Kind.values())
                  .map(kind -> new Overview.Need(kind, "", "", "", List.of()))
                  .toList(),
              List.of()),
          List.of(
              new Agent(
                  "agent1",
                  false,
                  Instant.EPOCH,
                  new Recorder("", "", true, "", null),
                  null,
                  null,
                  null,
                  null)),
          Instant.ofEpochSecond(99));
  private static final String CALM =
      metrics(
          0,
          new Overview(
              List.of(
                  new Overview.Safety(
                      new ProjectName("app"),
                      1,
                      true,
                      Overview.Protection.SAFE,
                      null,
                      false,
                      false,
                      null)),
              List.of(),
              List.of()),
          List.of(
              new Agent(
                  "agent1",
                  true,
                  Instant.EPOCH,
                  new Recorder("", "", true, "", null),
                  null,
                  null,
                  null,
                  null)),
          Instant.EPOCH);

  @TempDir Path dir;

  @Test
  void theMetricsAreWellFormed() {
    Command.of(promtool(), "check", "metrics").reading(TROUBLE.getBytes(UTF_8)).succeed();

    assertThat(TROUBLE).contains("\nweft_project_unarchived_seconds{project=\"app\"} 99.0\n");
  }

  @Test
  void everyAlertFiresOnTheMetricsOfTroubleAndNoneOnThoseOfCalm() throws IOException {
    Path rules = Needs.root().resolve("deploy/prometheus/alerts.yml");
    long alerts =
        Files.readAllLines(rules).stream().filter(line -> line.contains("- alert:")).count();

    for (Map.Entry<String, Long> expected :
        Map.of(TROUBLE + "up{job=\"weft\"} 0", alerts, CALM + "up{job=\"weft\"} 1", 0L)
            .entrySet()) {
      List<Map<String, String>> series =
          expected
              .getKey()
              .lines()
              .filter(line -> !line.startsWith("#"))
              .map(line -> line.split(" ", -1))
              .map(sample -> Map.of("series", sample[0], "values", sample[1] + "+0x400"))
              .toList();
      Path test =
          Files.writeString(
              dir.resolve("test.yml"),
              Json.write(
                  Map.of(
                      "rule_files",
                      List.of(rules.toString()),
                      "evaluation_interval",
                      "1h",
                      "tests",
                      List.of(
                          Map.of(
                              "interval",
                              "1h",
                              "input_series",
                              series,
                              "promql_expr_test",
                              List.of(
                                  Map.of(
                                      "expr",
                                      "count(count by (alertname) (ALERTS{alertstate=\"firing\"})) or vector(0)",
                                      "eval_time",
                                      "15d",
                                      "exp_samples",
                                      List.of(
                                          Map.of(
                                              "labels", "{}", "value", expected.getValue())))))))));
      Command.of(promtool(), "test", "rules", test).succeed();
    }
  }

  private static Path promtool() {
    return Needs.tool("promtool", "promtool from the Debian package prometheus");
  }

  private static String metrics(int trouble, Overview overview, List<Agent> agents, Instant now) {
    ServiceStatus status =
        new ServiceStatus("first", now, trouble, trouble, trouble > 0 ? "full" : null);
    DeploymentProbe.Kafka kafka =
        new DeploymentProbe.Kafka(
            1, 1, Set.of(), new TreeMap<>(Map.of("lock-service", (long) trouble)), trouble);
    return Metrics.of(
        new DeploymentProbe.Findings(
            List.of(
                new DeploymentProbe.Replica(
                    "gateway", "", new DeploymentProbe.Answer<>(Optional.of(status), ""), now)),
            new DeploymentProbe.Answer<>(Optional.of(kafka), ""),
            new DeploymentProbe.Answer<>(Optional.of(overview), ""),
            agents),
        now);
  }
}
