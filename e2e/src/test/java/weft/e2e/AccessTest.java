package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.e2e.harness.Caller;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Stack;
import weft.protocol.ProblemException;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.User;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.history.ImportReport;

class AccessTest {
  private final Stack stack = Stack.shared();

  @ParameterizedTest
  @CsvSource({
    "/q/health, 200",
    "/sign-in, 200",
    "/, 303",
    "/live, 401",
    "/q/openapi, 401",
    "/assets/weft.css, 200",
    "/assets/../api/v1/projects, 401",
    "/sign-in/../api/v1/projects, 401",
    "/q/health/../openapi, 401",
    "/other, 303"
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
  void formsFromAnotherSiteAreRefusedAndTheCookieOpensNoApiRoute() {
    String form = "token=" + stack.setting("admin-token");
    for (String[] header :
        new String[][] {
          {"Sec-Fetch-Site", "cross-site"},
          {"Sec-Fetch-Site", "same-site"},
          {"Origin", "http://127.0.0.1:1"},
          {"Origin", "null"}
        }) {
      assertThat(Caller.NOBODY.send("POST", "/sign-in", form, header).statusCode()).isEqualTo(403);
      assertThat(Caller.admin().send("POST", "/sign-out", null, header).statusCode())
          .isEqualTo(403);
    }
    HttpResponse<String> entered =
        Caller.NOBODY.send(
            "POST",
            "/sign-in?next=//elsewhere.invalid/projects",
            form,
            "Origin",
            stack.url().toString());
    assertThat(entered.headers().firstValue("Location")).contains("/");
    String cookie =
        entered.headers().firstValue("Set-Cookie").orElseThrow().replaceFirst(";.*", "");

    assertThat(Caller.NOBODY.get("/projects", "Cookie", cookie).statusCode()).isEqualTo(200);
    for (String route :
        List.of(
            "/api/v1/me",
            "/projects/../api/v1/me",
            "/projects/%2e%2e/api/v1/me",
            "//api/v1/me",
            "/api;x/v1/me",
            "/%61pi/v1/me")) {
      assertThat(Caller.NOBODY.get(route, "Cookie", cookie).statusCode()).as(route).isEqualTo(401);
    }
  }

  @Test
  void wrongTokensAreSlowedDownWhileUsersCarryOn() {
    Caller newcomer = Caller.create("newcomer", Role.READER, null);
    HttpResponse<String> refusal =
        Stream.generate(() -> new Caller("guesser", "wrong").get("/api/v1/me"))
            .limit(5000)
            .filter(reply -> reply.statusCode() != 401)
            .findFirst()
            .orElseThrow();

    assertThat(refusal.statusCode()).isEqualTo(429);
    assertThat(refusal.headers().firstValue("Retry-After")).contains("1");
    assertThat(Caller.admin().get("/api/v1/me").statusCode()).isEqualTo(200);
    assertThat(newcomer.api().get("/api/v1/me", User.class).name()).isEqualTo("newcomer");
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
      assertThatThrownBy(() -> api.upload("/api/v1/projects/junk/import", junk, ImportReport.class))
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

  @Test
  void behindAProxyWithTlsTheCookieIsSecure() {
    String form = "token=" + Caller.admin().token();

    assertThat(
            Caller.NOBODY
                .send("POST", "/sign-in", form, "X-Forwarded-Proto", "https")
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow())
        .endsWith("; Secure");
    assertThat(
            Caller.NOBODY
                .send("POST", "/sign-in", form)
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow())
        .doesNotContain("Secure");
  }
}
