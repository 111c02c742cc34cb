package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.ws.rs.HttpMethod;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.protocol.routes.ArchiveApi;
import weft.protocol.routes.GatewayApi;
import weft.protocol.routes.HistoryApi;
import weft.protocol.routes.LockApi;
import weft.protocol.routes.MaintenanceApi;
import weft.testing.Needs;

/** Each route is written once, in {@code weft.protocol.routes}, and all else follows from that. */
class RoutesTest {
  private static final String ROUTES = "weft/protocol/routes/";

  private static final Map<Class<?>, String> SERVERS =
      Map.of(
          HistoryApi.class,
          "history-service",
          LockApi.class,
          "lock-service",
          ArchiveApi.class,
          "archive-service",
          MaintenanceApi.class,
          "libs/service",
          GatewayApi.class,
          "gateway");

  @Test
  void noOtherSourceSpellsARoute() throws IOException {
    assertThat(sourcesWith("(api/v1|agent/v1|[\"/]internal/)"))
        .isNotEmpty()
        .allMatch(file -> file.contains(ROUTES));
    assertThat(sourcesWith("ApiRequest\\s*\\.raw\\(")).isEmpty();
  }

  @Test
  void onlyThePagesDeclareRoutesOfTheirOwn() throws IOException {
    assertThat(sourcesWith("@(GET|POST|PUT|DELETE)\\s+@"))
        .filteredOn(file -> !file.contains(ROUTES))
        .isNotEmpty()
        .allMatch(file -> file.matches(".*/weft/gateway/(admin|browse|dashboard|signin)/.*"));
  }

  @Test
  void noTwoRoutesShareAnAddressOrAName() {
    List<Method> routes =
        SERVERS.keySet().stream().flatMap(api -> Stream.of(api.getMethods())).toList();

    assertThat(routes)
        .extracting(RoutesTest::address)
        .hasSizeGreaterThan(50)
        .doesNotHaveDuplicates();
    assertThat(routes).extracting(Method::getName).doesNotHaveDuplicates();
  }

  @Test
  void eachRouteIsImplementedOnceByItsService() {
    SERVERS.forEach(
        (api, folder) -> {
          JavaClasses service =
              new ClassFileImporter().importPath(Needs.root().resolve(folder + "/target/classes"));
          for (Class<?> part :
              api.getInterfaces().length == 0 ? new Class<?>[] {api} : api.getInterfaces()) {
            assertThat(
                    service.stream()
                        .filter(
                            type ->
                                type.getRawInterfaces().stream()
                                    .anyMatch(each -> each.isEquivalentTo(part))))
                .as(part.getName())
                .hasSize(1);
          }
        });
  }

  @Test
  void theClientAndItsJsonUseNoReflection() throws IOException {
    assertThat(
            sourcesWith(
                "import (java\\.lang\\.reflect|com\\.fasterxml\\.jackson\\.databind|java\\.net\\.http)\\."))
        .isNotEmpty()
        .noneMatch(file -> file.matches("libs/(model|protocol|client|workspace)/.*"));
  }

  /** Alarms and the doctor's findings are reports for an operator, and name the command to run. */
  @Test
  void servicesAndLibrariesLeaveCommandsToTheCommandLine() throws IOException {
    assertThat(sourcesWith("\"[^\"\\n]*`weft [a-z]"))
        .anyMatch(file -> file.endsWith("/Hints.java"))
        .allMatch(
            file -> file.matches("(cli|tools|deploy|bench)/.*|.*/gateway/operations/Doctor.java"));
  }

  private static String address(Method route) {
    String verb =
        Stream.of(route.getAnnotations())
            .flatMap(
                mark -> Stream.ofNullable(mark.annotationType().getAnnotation(HttpMethod.class)))
            .findFirst()
            .orElseThrow()
            .value();
    return verb
        + " "
        + route.getAnnotation(jakarta.ws.rs.Path.class).value().replaceAll("\\{\\w+}", "{}");
  }

  private static List<String> sourcesWith(String regex) throws IOException {
    Pattern pattern = Pattern.compile(regex);
    List<String> found = new ArrayList<>();
    try (Stream<Path> files =
        Files.find(
            Needs.root(), 12, (file, _) -> file.toString().matches(".*/src/main/java/.*\\.java"))) {
      for (Path file : files.toList()) {
        if (pattern.matcher(Files.readString(file)).find()) {
          found.add(Needs.root().relativize(file).toString());
        }
      }
    }
    return found;
  }
}
