package weft.e2e.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.client.Replicas;
import weft.client.Trust;
import weft.e2e.CompatibilityTest;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Call;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Production;
import weft.e2e.harness.SyncTrace;
import weft.files.Trees;
import weft.testing.Command;

/** What {@code script/test-production} runs. */
class ProductionSoak {
  @TempDir Path scratch;

  @Test
  void anEmbeddedServerMovesToProductionWhichIsSecuredReplicatedAndDurable() throws Exception {
    CompatibilityTest.unpack(CompatibilityTest.releases().getLast(), scratch);
    try (Production production = Production.in(Path.of("/tmp"))) {
      production.up();
      Function<String, Map<String, String>> as =
          token -> production.environment(0, token.isEmpty() ? production.adminToken() : token);
      Call.of(scratch, as.apply(""), "backup", "load", "backup").succeed();
      Call.of(scratch, as.apply(""), "archive", "forget", "embedded").succeed();
      CompatibilityTest.assertWorkGoesOn(scratch, as);
      assertThat(Call.of(scratch, as.apply(""), "doctor").succeed())
          .contains("3 brokers answer")
          .doesNotContain("one copy");
      assertSecured(production);
      assertSynced(production);
      assertHalfOfEverythingIsEnough(production);
      production.script("down").succeed();
      assertThat(production.parts()).allMatch(part -> production.process(part).isEmpty());
      Trees.delete(production.home());
    }
  }

  private void assertSecured(Production production) {
    Map<String, String> distrustful =
        new HashMap<>(production.environment(0, production.adminToken()));
    distrustful.remove("WEFT_CA_FILE");
    assertThat(Call.of(scratch, distrustful, "agents").fail()).contains("WEFT_CA_FILE");
    distrustful.put("WEFT_URL", "http://127.0.0.1:" + production.port());
    Call.of(scratch, distrustful, "agents").fail();
    Map<String, Object> stranger = new HashMap<>(production.kafka());
    stranger.put(
        "sasl.jaas.config",
        stranger.get("sasl.jaas.config").toString().replace("password=\"", "password=\"x"));
    try (Admin admin = Admin.create(stranger)) {
      assertThatThrownBy(() -> admin.listTopics().names().get())
          .hasMessageContaining("Authentication failed");
    }
  }

  private void assertSynced(Production production) throws Exception {
    ApiProject project =
        new ApiProject(
            new HttpApi(
                "the gateway",
                new Replicas(production.gateways(), Trust.ofAuthorities(production.authority())),
                production.adminToken()),
            "app");
    List<String> calls =
        SyncTrace.of(
            Stream.of("postgres", "s3", "history-service-1", "history-service-2")
                .flatMap(production::processes),
            scratch,
            () -> project.write("trunk", "traced", "1\n", "Traced"));
    SyncTrace.assertBeforeAnswer(
        calls,
        7,
        "pwrite64\\(\\d+<.*/data/s3/.*\\.dat>.*",
        "write\\(\\d+<.*/data/s3/filerldb2/.*\\.log>.*",
        SyncTrace.sync(".*/pg_wal/.*"));
    // SeaweedFS syncs nothing itself, so each of its files must be one that the kernel syncs.
    Command.Result attributes =
        Command.of("find", "data/s3", "-type", "f", "-exec", "lsattr", "{}", "+")
            .in(production.home())
            .succeed();
    assertThat(attributes.out().lines()).isNotEmpty().allMatch(line -> line.matches("\\S*S.*"));
  }

  private void assertHalfOfEverythingIsEnough(Production production) throws IOException {
    Function<String, Call> weft =
        words ->
            Call.of(
                scratch.resolve("workspace"),
                production.environment(1, production.adminToken()),
                (Object[]) words.split(" ", -1));
    production.kill(production.parts().stream().filter(part -> part.endsWith("-1")).toList());

    weft.apply("edit src/main.c").succeed();
    Files.writeString(scratch.resolve("workspace/src/main.c"), "four\n", StandardOpenOption.APPEND);
    weft.apply("checkin -m Four").succeed();
    assertThat(weft.apply("archive run app --wait").succeed()).contains("burner-agent-2");
    assertThat(weft.apply("backup save ../from-production").succeed()).startsWith("Saved");
    assertThat(weft.apply("doctor").out())
        .containsPattern("fault +history-service")
        .containsPattern("ok +history-service");
  }
}
