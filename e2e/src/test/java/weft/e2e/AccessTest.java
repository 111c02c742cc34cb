package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.protocol.HttpApi;
import weft.protocol.ProblemException;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.history.ImportReport;

class AccessTest {
  private final Stack stack = Stack.shared();

  @Test
  void everyRouteThatTheApiDescribesNeedsAToken() throws Exception {
    JsonNode description = stack.api().get("/q/openapi?format=json", JsonNode.class);
    assertThat(description.at("/components/schemas").propertyStream().map(Map.Entry::getKey))
        .contains("Checkin", "NewContent", "Problem")
        .doesNotContain("RoutingContext");
    JsonNode paths = description.get("paths");
    assertThat(paths.propertyStream().map(Map.Entry::getKey))
        .contains("/api/v1/projects/{project}/checkins", "/api/v1/users")
        .allMatch(path -> path.startsWith("/api/v1/"));

    for (Map.Entry<String, JsonNode> route : paths.properties()) {
      for (Map.Entry<String, JsonNode> method : route.getValue().properties()) {
        assertThat(method.getValue().at("/responses/default").toString()).contains("Problem");
        URI url = URI.create(stack.url() + route.getKey().replaceAll("\\{\\w+}", "1"));
        assertThat(status(method.getKey().toUpperCase(Locale.ROOT), url, "wrong"))
            .as("%s %s", method.getKey(), url)
            .isEqualTo(401);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/q/health, 200",
    "/sign-in, 200",
    "/, 303",
    "/live, 401",
    "/q/openapi, 401",
    "/dashboard.js, 401",
    "/sign-in/../api/v1/projects, 401",
    "/q/health/../openapi, 401",
    "/other, 401"
  })
  void onlySignInAndHealthAreOpen(String path, int status) throws Exception {
    assertThat(status("GET", URI.create(stack.url() + path), "")).isEqualTo(status);
  }

  @ParameterizedTest
  @ValueSource(strings = {"history-service", "lock-service", "archive-service", "burner-agent"})
  void aServiceBehindTheGatewayTakesNoUsersToken(String service) throws Exception {
    assertThat(
            status(
                "GET",
                stack.urlOf(service).resolve("/api/v1/projects"),
                stack.setting("admin-token")))
        .isEqualTo(401);
    assertThat(status("GET", stack.urlOf(service).resolve("/q/health/ready"), "")).isEqualTo(200);
  }

  @Test
  void theGatewayTakesNoServiceCredentialAndOffersNoInternalRoute() throws Exception {
    assertThat(
            status("GET", stack.url().resolve("/api/v1/projects"), stack.setting("service-token")))
        .isEqualTo(401);
    assertThat(
            status("GET", stack.url().resolve("/internal/snapshots"), stack.setting("admin-token")))
        .isEqualTo(404);
  }

  @Test
  void onlyAnAdministratorAddsUsersAndOnlyTheTokenIsPrinted() {
    String token = stack.weft("user", "add", "user5").succeed().out();

    assertThat(token).matches("[0-9a-f]{48}\n");
    assertThat(stack.weft("user", "add", "user6").with(Map.of("WEFT_TOKEN", token)).run().err())
        .contains("only an administrator");
  }

  @Test
  void badRequestsAreProblemsThatNameTheCause() {
    HttpApi api = stack.api();

    assertThatThrownBy(() -> api.list("/api/v1/archives?branch=x", ArchiveJob.class))
        .hasMessage("this route has no parameter 'branch'");
    assertThatThrownBy(() -> api.list("/api/v1/archives?limit=x", ArchiveJob.class))
        .hasMessageContaining("'limit' has a bad value");
    assertThatThrownBy(() -> api.list("/api/v1/archives?limit=1&limit=2", ArchiveJob.class))
        .hasMessageContaining("given twice");
    assertThatThrownBy(() -> api.list("/api/v1/archives?project=nowhere", ArchiveJob.class))
        .hasMessage("there is no project nowhere");
    assertThatThrownBy(() -> api.post("/api/v1/users", Map.of("name", "a b")))
        .hasMessageContaining("cannot be a user's name");
    for (byte[] junk : List.of(new byte[0], "junk".repeat(2_000_000).getBytes(UTF_8))) {
      assertThatThrownBy(
              () ->
                  api.upload(
                      "/api/v1/projects/junk/import",
                      HttpRequest.BodyPublishers.ofByteArray(junk),
                      ImportReport.class))
          .isInstanceOfSatisfying(
              ProblemException.class,
              e -> assertThat(e.problem().status()).as(e.getMessage()).isEqualTo(400))
          .hasMessageContaining("tar");
    }
  }

  private static int status(String method, URI url, String token) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url).method(method, HttpRequest.BodyPublishers.noBody());
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    try (HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build()) {
      return client.send(request.build(), HttpResponse.BodyHandlers.discarding()).statusCode();
    }
  }
}
