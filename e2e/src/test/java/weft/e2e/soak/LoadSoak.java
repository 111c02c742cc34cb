package weft.e2e.soak;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Caller;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.files.Sha256;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.protocol.BundleWriter;
import weft.protocol.Json;
import weft.protocol.accounts.Role;
import weft.protocol.history.Checkin;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.Ref;
import weft.protocol.history.TreeLookup;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;

/**
 * Twenty users send their costliest requests, four at a time each, while another checks in. {@code
 * script/soak LoadSoak} runs it.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LoadSoak {
  private static final Duration LENGTH = Duration.ofSeconds(Long.getLong("weft.load.seconds", 600));
  private static final String P = "/api/v1/projects/heavy";
  private static final String PAGE = "/projects/heavy";
  private static final String LONG_NAME = "n".repeat(230);

  private final Stack stack = Stack.shared();
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Map<String, Integer> outcomes = new ConcurrentSkipListMap<>();
  private volatile boolean over;

  @TempDir Path scratch;

  /** {@code body} is null for a GET. */
  private record Request(String name, String route, Path body) {}

  @Test
  void noPartDiesAndAnotherUsersCheckinsAllSucceed() throws Exception {
    List<Request> requests = costliest();
    stack.newProject("light", scratch, Map.of("a", "first\n"));
    Desk desk = stack.newUser("bystander", "light", scratch);
    List<Optional<ProcessHandle>> parts = stack.parts().stream().map(stack::process).toList();
    List<Duration> checkins = new ArrayList<>();
    List<Caller> users =
        IntStream.range(0, 20)
            .mapToObj(user -> Caller.create("heavy" + user, Role.WRITER, null))
            .toList();
    List<Thread> senders =
        IntStream.range(0, 80)
            .mapToObj(
                seed ->
                    Thread.ofPlatform()
                        .daemon()
                        .start(() -> send(users.get(seed % 20), requests, new Random(seed))))
            .toList();
    try {
      for (Instant end = Instant.now().plus(LENGTH); Instant.now().isBefore(end); ) {
        Instant start = Instant.now();
        // Every tenth is large enough to be counted against the memory budget.
        desk.change(
            "a",
            (checkins.size() + "\n").repeat(checkins.size() % 10 == 9 ? 300_000 : 1),
            "Meanwhile");
        checkins.add(Duration.between(start, Instant.now()));
      }
    } finally {
      over = true;
      senders.forEach(Thread::interrupt);
      client.shutdownNow();
      outcomes.forEach((outcome, count) -> System.out.printf("%6d %s%n", count, outcome));
      checkins.sort(null);
      System.out.printf(
          "%d edits and check-ins: %s%n",
          checkins.size(),
          checkins.isEmpty()
              ? ""
              : "median " + checkins.get(checkins.size() / 2) + ", longest " + checkins.getLast());
    }

    assertThat(stack.parts()).map(stack::process).isEqualTo(parts);
    assertThat(outcomes.keySet()).noneMatch(outcome -> outcome.matches(".* (5..|cut)"));
    assertThat(stack.project("light").head().changeset()).isEqualTo(1 + checkins.size());
  }

  /**
   * Each is answered when it is alone, which shows that it is within the limits. It comes first,
   * since the load leaves requests waiting on the server.
   */
  @Test
  @Order(1)
  void eachOfTheCostliestRequestsIsAnsweredAlone() throws Exception {
    Caller user = Caller.create("alone", Role.WRITER, null);
    List<Request> requests = new ArrayList<>(costliest());
    Map<String, Integer> statuses = new LinkedHashMap<>();
    // The second time, the locks are held already.
    requests.add(4, requests.get(3));
    requests.add(
        new Request(
            "huge import",
            "/api/v1/projects/huge/import?dryRun=true",
            Files.write(
                scratch.resolve("huge.tar"),
                ApiProject.tar(
                    IntStream.range(0, 250_000)
                        .boxed()
                        .collect(Collectors.toMap(n -> "f" + n, _ -> new byte[0]))))));
    for (Request request : requests) {
      long start = System.nanoTime();
      HttpResponse<InputStream> reply =
          client.send(build(user, request), HttpResponse.BodyHandlers.ofInputStream());
      try (InputStream body = reply.body()) {
        String first = new String(body.readNBytes(300), UTF_8);
        System.out.printf(
            "%s: %d in %d s%n",
            request.name,
            reply.statusCode(),
            Duration.ofNanos(System.nanoTime() - start).toSeconds());
        statuses.put(request.name + ": " + first, reply.statusCode());
      }
    }
    assertThat(statuses)
        .allSatisfy((_, status) -> assertThat(status).isLessThan(500).isNotEqualTo(429));
  }

  private void send(Caller user, List<Request> requests, Random random) {
    while (!over) {
      Request request = requests.get(random.nextInt(requests.size()));
      String outcome;
      try {
        HttpResponse<InputStream> reply =
            client.send(build(user, request), HttpResponse.BodyHandlers.ofInputStream());
        try (InputStream body = reply.body()) {
          // Some stop reading, and then leave.
          if (random.nextInt(8) == 0) {
            Thread.sleep(Duration.ofSeconds(30));
          } else {
            body.transferTo(OutputStream.nullOutputStream());
          }
        }
        outcome = String.valueOf(reply.statusCode());
        Thread.sleep(reply.statusCode() == 429 ? 1000 : 0);
      } catch (IOException _) {
        outcome = "cut";
      } catch (InterruptedException _) {
        return;
      }
      if (!over) {
        outcomes.merge(request.name + " " + outcome, 1, Integer::sum);
      }
    }
  }

  private HttpRequest build(Caller user, Request request) throws IOException {
    HttpRequest.Builder builder =
        HttpRequest.newBuilder(URI.create(stack.url() + request.route))
            .header("Authorization", "Bearer " + user.token());
    return request.body == null
        ? builder.build()
        : builder
            .header(
                "Content-Type",
                request.body.toString().endsWith(".tar")
                    ? BundleWriter.MEDIA_TYPE
                    : "application/json")
            .POST(HttpRequest.BodyPublishers.ofFile(request.body))
            .build();
  }

  /**
   * Many long names, the longest text, the largest page, and a history with the longest comments.
   * Changeset 4 rewrites the page.
   */
  private void heavyProject() throws IOException {
    if (stack.gateway().projects().stream()
        .noneMatch(project -> project.name().value().equals("heavy"))) {
      ApiProject heavy =
          new ApiProject(stack.api(), "heavy")
              .create(
                  IntStream.range(0, 30_000)
                      .boxed()
                      .collect(Collectors.toMap(n -> "many/" + LONG_NAME + n, _ -> "1\n")));
      for (int revision = 0; revision < 2; revision++) {
        int step = 7 + revision;
        heavy.write(
            "page",
            IntStream.range(0, 2000)
                .mapToObj(line -> (line % step == 0 ? "\"" : "\u0081").repeat(1999) + "\n")
                .collect(Collectors.joining())
                .getBytes(ISO_8859_1),
            "Page");
        heavy.write(
            "lines",
            IntStream.range(0, 2_000_000)
                .mapToObj(line -> "%015d\n".formatted(line % step == 0 ? -line : line))
                .collect(Collectors.joining())
                .getBytes(UTF_8),
            "Lines");
      }
      String comment = "\u0081".repeat(32_000);
      for (int revision = 0; revision < 200; revision++) {
        heavy.write("chatty", (revision + "\n").getBytes(UTF_8), comment);
        heavy.addRef(Ref.Kind.TAG, "t" + revision, comment);
      }
    }
  }

  private List<Request> costliest() throws IOException {
    heavyProject();
    List<ProjectPath> paths =
        IntStream.range(0, 234_000)
            .mapToObj(n -> new ProjectPath("many/" + LONG_NAME + n))
            .toList();
    Path locks =
        json(
            "locks",
            new LockRequest(new WorkspaceId(UUID.randomUUID(), "host"), null, paths, false, null));
    String digest = Sha256.of(new byte[0]);
    // Most of its files have no content, so it is refused part-way and can be sent again.
    Checkin checkin =
        new Checkin(
            UUID.randomUUID(),
            new WorkspaceId(UUID.randomUUID(), "host"),
            null,
            "Many",
            IntStream.range(0, 150_000)
                .mapToObj(
                    n ->
                        new Checkin.NewContent(
                            new ProjectPath("new/" + LONG_NAME + n),
                            null,
                            Mode.FILE,
                            n < 2000 ? digest : "0".repeat(64),
                            null,
                            null))
                .toList(),
            List.of(),
            null,
            List.of(),
            null);
    Map<String, byte[]> upload =
        new LinkedHashMap<>(Map.of(Checkin.MANIFEST, Json.write(checkin).getBytes(UTF_8)));
    upload.put(digest, new byte[0]);
    List<Request> requests =
        new ArrayList<>(
            List.of(
                new Request(
                    "lookup", P + "/tree/lookup", json("lookup", new TreeLookup(null, paths))),
                new Request(
                    "expanded",
                    P + "/expanded",
                    json(
                        "expanded",
                        new TreeLookup(
                            null,
                            IntStream.range(0, 234_000)
                                .mapToObj(n -> paths.get(n % 30_000))
                                .toList()))),
                new Request(
                    "contents",
                    P + "/contents",
                    json(
                        "contents",
                        new ContentRequest(
                            IntStream.range(0, 250_000)
                                .mapToObj(n -> new RevisionId(1 + n % 30_000, Sid.FIRST))
                                .toList()))),
                new Request("locks", P + "/locks", locks),
                new Request("release", P + "/locks/release", locks),
                new Request(
                    "token",
                    "/api/v1/users/admin/tokens",
                    json("token", Map.of("label", "x".repeat(19_000_000)))),
                new Request(
                    "checkin",
                    P + "/checkins",
                    Files.write(scratch.resolve("checkin.tar"), ApiProject.tar(upload))),
                new Request(
                    "import",
                    "/api/v1/projects/tried/import?dryRun=true",
                    Files.write(
                        scratch.resolve("import.tar"),
                        ApiProject.tar(
                            IntStream.range(0, 20_000)
                                .boxed()
                                .collect(
                                    Collectors.toMap(n -> LONG_NAME + n, _ -> new byte[0])))))));
    for (String route :
        List.of(
            "/tree",
            "/folder?path=many&limit=1000",
            "/changesets?after=0&limit=1000",
            "/changesets?limit=1000",
            "/changesets?path=many&limit=1000",
            "/changesets/1",
            "/changesets/1/diff?limit=1000",
            "/changesets/4/diff",
            "/blame?path=lines",
            "/revisions?path=chatty&limit=1000",
            "/refs?limit=1000",
            "/content?path=lines",
            "/content?path=chatty",
            "/sfile?path=lines",
            "/rules?path=chatty",
            "/export",
            "/audit",
            "/changelog",
            "/changelog/entries?limit=1000",
            "/changelog/entries?q=n+nn+nnn+none",
            "/locks?limit=1000",
            "/locks/record?limit=1000")) {
      requests.add(new Request(route, P + route, null));
    }
    for (String page :
        List.of(
            "/tree",
            "/tree?path=many",
            "/latest?path=many",
            "/file?path=page",
            "/blame?path=page",
            "/raw?path=lines",
            "/graph?path=chatty",
            "/history?before=3",
            "/history",
            "/changesets/1",
            "/changesets/4",
            "/refs",
            "/changelog",
            "/changelog?before=2",
            "/locks")) {
      requests.add(new Request("page " + page, PAGE + page, null));
    }
    requests.add(new Request("dashboard", "/", null));
    return requests;
  }

  private Path json(String name, Object body) throws IOException {
    return Files.writeString(scratch.resolve(name + ".json"), Json.write(body));
  }
}
