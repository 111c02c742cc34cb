package weft.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Breaks;
import weft.e2e.harness.Call;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;

/** What each release stored and offered, from {@code e2e/fixtures}, against this build. */
public class CompatibilityTest {
  private final ObjectMapper yaml = new YAMLMapper();

  @TempDir Path scratch;

  public static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(Needs.root().resolve("e2e/fixtures"))) {
      return folders.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  void theApiAndTheEventsTakeNothingAway(Path release) throws IOException {
    assertThat(
            Breaks.between(
                yaml.readTree(release.resolve("openapi.json").toFile()),
                Stack.shared().api().get("/q/openapi?format=json", JsonNode.class)))
        .isEmpty();
    assertThat(
            Breaks.between(
                yaml.readTree(release.resolve("asyncapi.yaml").toFile()),
                yaml.readTree(Needs.root().resolve("docs/asyncapi.yaml").toFile())))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/api/v1/agents\"|/api/v1/burners\"|/api/v1/agents is gone",
        "\"dryRun\"|\"trial\"|dryRun is gone",
        "\"SUPERSEDED\"|\"REPLACED\"|has lost \"SUPERSEDED\"",
        "\"takeOver\"|\"reason\"|takeOver is gone",
        "[\"workspace\",\"paths\"]|[\"workspace\",\"paths\",\"branch\"]|now requires \"branch\"",
        "\"int64\"|\"int32\"|was \"int64\""
      })
  void aBreakIsNoticed(String before, String after, String noticed) throws IOException {
    JsonNode old = yaml.readTree(releases().getFirst().resolve("openapi.json").toFile());

    assertThat(
            Breaks.between(
                old, HttpApi.parse(old.toString().replace(before, after), JsonNode.class)))
        .anyMatch(found -> found.contains(noticed));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsDiscsRestore(Path release) throws IOException {
    unpack(release, scratch);
    try (Stream<Path> files = Files.list(scratch.resolve("store/discs"))) {
      Call.of(
              scratch,
              Map.of(),
              Stream.concat(
                      Stream.of("restore", "--to", "restored"),
                      files.filter(file -> file.toString().endsWith(".iso")))
                  .toArray())
          .succeed();
    }

    assertThat(Listing.of(scratch.resolve("restored")))
        .isEqualTo(Listing.of(scratch.resolve("exported")));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsStoreOpensAndItsWorkspaceChecksInUnderOneTrace(Path release) throws Exception {
    unpack(release, scratch);
    List<String> spans = new CopyOnWriteArrayList<>();
    HttpServer collector =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            0,
            "/v1/traces",
            exchange -> {
              spans.add(new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1));
              exchange.sendResponseHeaders(200, -1);
              exchange.close();
            });
    collector.start();
    Stack stack =
        Stack.own(
            scratch.resolve("store"),
            Map.of("WEFT_OTLP_ENDPOINT", "http://127.0.0.1:" + collector.getAddress().getPort()));
    try {
      assertWorkGoesOn(scratch, stack::environment);

      String trace = "a trace of text!";
      new ApiProject(
              stack
                  .api()
                  .withHeaders(
                      () ->
                          Map.of(
                              "traceparent",
                              "00-"
                                  + HexFormat.of().formatHex(trace.getBytes(UTF_8))
                                  + "-0102030405060708-01")),
              "app")
          .write("trunk", "new", "1\n", "Traced");
      Stack.eventually()
          .untilAsserted(
              () ->
                  assertThat(spans.stream().filter(batch -> batch.contains(trace)))
                      .anyMatch(batch -> batch.contains("gateway"))
                      .anyMatch(batch -> batch.contains("lock-service"))
                      .anyMatch(
                          batch ->
                              batch.contains("history-service")
                                  && inTrace(batch, trace, "weft.changesets"))
                      .anyMatch(
                          batch ->
                              batch.contains("archive-service.changesets")
                                  && inTrace(batch, trace, "weft.changesets")));
    } finally {
      stack.kill(stack.parts());
      collector.stop(0);
    }
  }

  @ParameterizedTest
  @MethodSource("releases")
  @Tag("slow")
  void itsBackupLoadsIntoANewServerWhoseOwnBackupIsAsGood(Path release) throws IOException {
    unpack(release, scratch);
    Files.move(
        scratch.resolve("store/discs"),
        Files.createDirectory(scratch.resolve("new")).resolve("discs"));
    Stack stack = Stack.own(scratch.resolve("new"), Map.of());
    try {
      assertThat(Call.of(scratch, stack.environment(""), "backup", "load", "backup").succeed())
          .startsWith("Loaded 1 project");
      Call.of(scratch, stack.environment(""), "backup", "save", "again").succeed();
      assertThat(Command.of("tar", "-xOf", "again/locks.tar").in(scratch).succeed().out())
          .contains("src/main.c");
      assertThat(Call.of(scratch, stack.environment(""), "backup", "load", "again").fail())
          .contains("this server has projects");
      assertWorkGoesOn(scratch, stack::environment);
    } finally {
      stack.kill(stack.parts());
    }
  }

  /** A span's name follows its trace's id closely. */
  private static boolean inTrace(String batch, String trace, String span) {
    return Pattern.compile("(?s)" + trace + ".{0,60}" + span).matcher(batch).find();
  }

  public static void unpack(Path release, Path folder) {
    Needs.program("xz", "xz-utils");
    Command.of("tar", "--no-same-owner", "-xf", release.resolve("stored.tar.xz"))
        .in(folder)
        .succeed();
  }

  /**
   * On a server with the fixture's state. {@code as} gives the settings for a token, which is empty
   * for the administrator's.
   */
  public static void assertWorkGoesOn(Path fixture, Function<String, Map<String, String>> as)
      throws IOException {
    Function<String, String> weft =
        words ->
            Call.of(fixture.resolve("workspace"), as.apply(""), (Object[]) words.split(" ", -1))
                .succeed();
    var _ = weft.apply("export app --sccs ../now");
    assertThat(Listing.ofAnyVersion(fixture.resolve("now")))
        .isEqualTo(Listing.ofAnyVersion(fixture.resolve("exported")));
    assertThat(
            Call.of(
                    fixture,
                    as.apply(Files.readString(fixture.resolve("user1.token")).strip()),
                    "locks",
                    "--project",
                    "app")
                .succeed())
        .contains("src/main.c", "admin");
    assertThat(Call.of(fixture, as.apply(""), "archive", "status").out())
        .containsPattern("app +on this machine only");
    assertThat(weft.apply("changelog app"))
        .contains("Add a line", "icon (moved from logo)", "as v1");
    assertThat(weft.apply("checkin -m Three")).isEqualTo("src/main.c 1.3\nCommitted changeset 6\n");
    assertThat(weft.apply("archive run app --wait")).contains("Verified");
    assertThat(weft.apply("archive list -n 1")).contains("incremental");
    var _ = weft.apply("audit app");
  }
}
