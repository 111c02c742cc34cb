package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Caller;
import weft.e2e.harness.HttpApi;
import weft.testing.Command;
import weft.testing.Needs;

/** The container files, read by Compose and by Kubernetes's own model. Nothing here runs them. */
class DeployFilesTest {
  private static final Path DEPLOY = Needs.root().resolve("deploy");
  private static final Map<String, Class<?>> KINDS =
      Map.of(
          "ConfigMap",
          ConfigMap.class,
          "Service",
          Service.class,
          "StatefulSet",
          StatefulSet.class,
          "PodDisruptionBudget",
          PodDisruptionBudget.class);

  @Test
  void composeTakesItsFileButNotWithoutAnyOneSecret() throws IOException {
    Path file = DEPLOY.resolve("containers/compose.yaml");
    Map<String, String> given =
        Pattern.compile("\\$\\{(\\w+):\\?}")
            .matcher(Files.readString(file))
            .results()
            .collect(Collectors.toMap(found -> found.group(1), _ -> "given", (first, _) -> first));
    Function<Map<String, String>, Command> config =
        settings ->
            Command.of(
                    Needs.tool("docker-compose", "docker-compose from conda-forge"),
                    "--file",
                    file,
                    "config",
                    "--format",
                    "json")
                .with(settings);

    JsonNode services =
        HttpApi.parse(config.apply(given).succeed().out(), JsonNode.class).get("services");

    assertThat(
            services
                .valueStream()
                .flatMap(service -> service.path("environment").propertyStream())
                .filter(setting -> setting.getKey().matches(".*(PASSWORD|TOKEN|JAAS).*")))
        .hasSizeGreaterThan(10)
        .allMatch(setting -> setting.getValue().asText().contains("given"));
    assertThat(services.valueStream().filter(service -> service.has("build"))).hasSize(1);
    assertThat(
            services
                .valueStream()
                .filter(service -> service.path("image").asText().startsWith("weft:"))
                .filter(service -> !service.has("build")))
        .hasSize(4)
        .allMatch(service -> service.path("pull_policy").asText().equals("never"))
        .allMatch(service -> service.path("depends_on").has("keys"));
    for (String name : given.keySet()) {
      Map<String, String> lacking = new HashMap<>(given);
      lacking.put(name, "");
      assertThat(config.apply(lacking).run().err()).contains(name);
    }
  }

  @Test
  void eachContainersUserCanReadItsOwnCopyOfAKeyThatIsPrivateOnTheHost(@TempDir Path scratch) {
    if (!System.getProperty("user.name").equals("root")) {
      Needs.skip("root, to act as the containers' users");
    }
    String script =
        """
        chmod 711 .; mkdir -m 700 given; mkdir -m 755 tls
        as() { setpriv --reuid="$1" --regid="$1" --clear-groups cat "$2"; }
        for round in old renewed; do
          for name in ca cert key; do printf "$round $name" >given/$name.pem; done
          chmod 600 given/*; bash "$0" given tls
        done
        as 7420 tls/weft/key.pem; echo; as 999 tls/postgres/key.pem; echo; as 1000 tls/kafka/server.pem
        ! as 7420 tls/postgres/key.pem 2>/dev/null""";

    assertThat(
            Command.of("bash", "-ec", script, DEPLOY.resolve("containers/keys.sh"))
                .in(scratch)
                .succeed()
                .out())
        .isEqualTo("renewed key\nrenewed key\nrenewed key\nrenewed cert");
  }

  @Test
  void theLayoutOnOneMachineRefusesAnObjectStoreThatCannotSync(@TempDir Path scratch) {
    if (!System.getProperty("user.name").equals("root")) {
      Needs.skip("root, to mount a file system");
    }
    Command.Result result =
        Command.of(
                "unshare",
                "--mount",
                "--pid",
                "--fork",
                "bash",
                "-c",
                "mount -t ramfs none \"$1\" && \"$0\" up \"$1\"",
                DEPLOY.resolve("one-machine/weft-production"),
                scratch)
            .run();

    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err())
        .contains("data/s3 does not take chattr +S", "hint: give a directory on ext4");
  }

  @Test
  void eachManifestHasOnlyKnownFieldsAndEachPodProbesLimitsAndNoSecretInTheClear()
      throws IOException {
    // The model would keep unknown fields aside, in silence.
    ObjectMapper strict =
        new YAMLMapper()
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .setAnnotationIntrospector(
                new JacksonAnnotationIntrospector() {
                  @Override
                  public Boolean hasAnySetter(Annotated annotated) {
                    return false;
                  }
                });
    List<JsonNode> documents = new ArrayList<>();
    try (Stream<Path> files = Files.list(DEPLOY.resolve("kubernetes"))) {
      for (Path file : files.toList()) {
        documents.addAll(
            strict.readerFor(JsonNode.class).<JsonNode>readValues(file.toFile()).readAll());
        assertThat(file).content().doesNotContainPattern("(?i)password|_token|secret_key");
      }
    }

    List<Object> objects =
        documents.stream()
            .<Object>map(
                document -> strict.convertValue(document, KINDS.get(document.get("kind").asText())))
            .toList();

    assertThatThrownBy(() -> strict.readValue("spec: {replica: 2}", StatefulSet.class))
        .hasMessageContaining("replica");
    List<StatefulSet> sets =
        objects.stream()
            .filter(StatefulSet.class::isInstance)
            .map(StatefulSet.class::cast)
            .toList();
    Properties defaults = new Properties();
    try (Reader in =
        Files.newBufferedReader(
            Needs.root()
                .resolve(
                    "libs/service/src/main/resources/META-INF/microprofile-config.properties"))) {
      defaults.load(in);
    }
    // PostgreSQL allows 100 by default, and keeps three of them for its superuser.
    assertThat(
            sets.stream().mapToInt(set -> set.getSpec().getReplicas()).sum()
                * Integer.parseInt(defaults.getProperty("quarkus.datasource.pg.jdbc.max-size")))
        .isLessThanOrEqualTo(97);
    assertThat(sets)
        .hasSize(4)
        .flatMap(set -> set.getSpec().getTemplate().getSpec().getContainers())
        .allSatisfy(
            container -> {
              assertThat(
                      Stream.of(
                          container.getStartupProbe(),
                          container.getLivenessProbe(),
                          container.getReadinessProbe()))
                  .allMatch(
                      probe -> Caller.NOBODY.get(probe.getHttpGet().getPath()).statusCode() == 200);
              assertThat(container.getResources().getLimits()).containsKey("memory");
              assertThat(Needs.root().resolve(container.getArgs().getFirst() + "/pom.xml"))
                  .exists();
            });
    assertThat(objects.stream().filter(Service.class::isInstance).map(Service.class::cast))
        .allMatch(
            service ->
                sets.stream()
                    .anyMatch(
                        set ->
                            set.getSpec()
                                .getTemplate()
                                .getMetadata()
                                .getLabels()
                                .equals(service.getSpec().getSelector())));
  }
}
