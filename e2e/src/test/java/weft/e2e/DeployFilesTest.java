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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.protocol.Json;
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
        Json.parse(config.apply(given).succeed().out(), JsonNode.class).get("services");

    assertThat(
            services
                .valueStream()
                .flatMap(service -> service.get("environment").propertyStream())
                .filter(setting -> setting.getKey().matches(".*(PASSWORD|TOKEN|JAAS).*")))
        .hasSizeGreaterThan(10)
        .allMatch(setting -> setting.getValue().asText().contains("given"));
    for (String name : given.keySet()) {
      Map<String, String> lacking = new HashMap<>(given);
      lacking.put(name, "");
      assertThat(config.apply(lacking).run().err()).contains(name);
    }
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
