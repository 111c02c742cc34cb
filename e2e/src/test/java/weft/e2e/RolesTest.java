package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaMethod;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Call;
import weft.e2e.harness.Caller;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Stack;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.Disc;
import weft.protocol.archive.KeyChallenge;
import weft.protocol.archive.Plan;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.Divergence;
import weft.protocol.history.FileRules;
import weft.protocol.history.FrameRequest;
import weft.protocol.history.ImportEnd;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Locations;
import weft.protocol.history.NewRef;
import weft.protocol.history.ProjectSettings;
import weft.protocol.history.Ref;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.protocol.locks.Eviction;
import weft.protocol.operations.Purge;
import weft.testing.Needs;

/**
 * Every route and page, with no token, each role, and the token of another project's administrator.
 */
class RolesTest {
  private static final String P = "/api/v1/projects/{project}";
  private static final String PAGE = "/projects/{project}";
  private static final AtomicInteger SERIAL = new AtomicInteger();
  private static final Map<String, Caller> CALLERS = new LinkedHashMap<>();
  private static ApiProject project;
  private static UUID archive;
  private static String disc;

  /** Who gets in. A capital letter is that role on all projects; x administers another project. */
  private static final String USERS = "r w o a x R W O A";

  private static final String READERS = "r w o a R W O A";
  private static final String EVERYWHERE = "R W O A";
  private static final String WRITERS = "w o a W O A";
  private static final String OPERATORS = "o a O A";
  private static final String ADMINISTRATORS = "a A";

  /** These would disturb other tests, so they get something to refuse once the role has passed. */
  private static final Pattern REFUSED_LATER =
      Pattern.compile(
          "DELETE .*/stashes/.*|POST .*/purges|.*(\\{name}|/rename|confirm=|\\{agent}|\\{plan}|\\{letter}|/webhooks[/?]|/refs/|/comment).*|.*/imports/.*|.*/(packs|frames|missing-chunks|large-contents.*)|.*/(cancel|retry|retire|lost)|POST /api/v1/(discs|backup.*)");

  record Route(String method, String path, String query, String allowed, Callable<Object> body) {
    @Override
    public String toString() {
      return method + " " + path + query;
    }
  }

  @BeforeAll
  static void createTwoProjects() throws IOException {
    HttpApi admin = Stack.shared().api();
    project = new ApiProject(admin, "guarded").create(Map.of("a", "1\n"));
    new ApiProject(admin, "beside").create(Map.of("secret", "beside's own\n"));
    archive = admin.trigger(project.route + "/archives", ArchiveRun.class).job().id();
    project.lock("a", null);
    admin.upload(
        project.route + "/stashes",
        project.checkin("trunk", "a", null, "2\n", "aside", null),
        JsonNode.class);
    awaitTheDiscs();
    disc = Stack.shared().gateway().archives().get(archive).results().getFirst().written().disc();
    for (Role role : Role.values()) {
      CALLERS.put(
          role.word().substring(0, 1), Caller.create("guarded-" + role.word(), role, "guarded"));
      CALLERS.put(role.name().substring(0, 1), Caller.create("any-" + role.word(), role, null));
    }
    CALLERS.put("x", Caller.create("outsider", Role.ADMINISTRATOR, "beside"));
  }

  /** The recorder is left idle for the next test. */
  @AfterAll
  static void awaitTheDiscs() {
    Stack.eventually()
        .until(
            () ->
                Stack.shared()
                        .gateway()
                        .archives()
                        .list(new ProjectName("guarded"), 1)
                        .getFirst()
                        .state()
                    == ArchiveJob.State.VERIFIED);
  }

  static Stream<Route> routes() {
    TreeLookup lookup = new TreeLookup(null, List.of(new ProjectPath("a")));
    ImportEnd end = new ImportEnd(null, new ImportReport.Logins(Map.of()));
    Callable<Object> files = () -> ApiProject.tar(Map.of("a", "1\n".getBytes(UTF_8)));
    return Stream.of(
            gets(USERS, "/api/v1", "/projects /archives /archive-status /agents /me /user-names"),
            gets(USERS, "", "/ /projects /live /setup"),
            gets("A", "", "/users /users/{user} /hooks"),
            gets("O A", "", "/doctor /plans/edit"),
            gets(EVERYWHERE, "", "/plans /plans/next-runs"),
            gets(
                READERS,
                PAGE,
                "/image?path=a /zip /compare?from=1 /stashes /stashes/{number} /find?results=true&q=a /search?results=true&q=e /settings"),
            gets(WRITERS, PAGE, "/work?path=a /add"),
            gets(READERS, P, "/copies /purges /purged-copies"),
            gets(OPERATORS, P, "/damaged-objects /healing"),
            gets("O A", "/api/v1", "/plans/{plan}/challenge"),
            Stream.of(
                post(OPERATORS, P + "/damaged-objects", files),
                post(ADMINISTRATORS, P + "/recovered-stashes", () -> ApiProject.tar(Map.of())),
                post(
                    ADMINISTRATORS,
                    P + "/purges",
                    () ->
                        new Purge.Request(
                            new ProjectPath("a"), null, List.of(Sid.FIRST), "A test")),
                post(
                    "O A",
                    "/api/v1/plans/{plan}/challenge",
                    () -> new KeyChallenge.Answer(UUID.randomUUID(), "none")),
                post("O A", "/api/v1/destroyed/{name}", () -> null)),
            forms(
                WRITERS,
                PAGE,
                "/lock?path=none /unlock?path=a /upload?path=a /add /stashes/{number}/drop"),
            forms(OPERATORS, "", PAGE + "/archive /archives/{id}/retry /archives/{id}/cancel"),
            forms(ADMINISTRATORS, PAGE, "/settings /grant /revoke"),
            forms(
                "O A",
                "",
                "/discs/{disc}/verify /discs/{disc}/shelve /discs/{disc}/retire /discs/{disc}/lost /agents/{agent}/eject /agents/{agent}/forget /plans /plans/{plan}/run /plans/{plan}/remove"),
            forms(
                "A",
                "",
                "/users /users/{user}/tokens /users/{user}/tokens/{id}/revoke /users/{user}/invite /users/{user}/disable /users/{user}/enable /users/{user}/grant /users/{user}/revoke /hooks /hooks/{hook}/remove"),
            gets("A", "/api/v1", "/users /users/{user}/tokens /webhooks"),
            gets(
                READERS,
                P,
                "/policies /grep?pattern=1 /disabled-holders /stashes /stashes/{number} /stashes/{number}/files /stashes/{number}/diff"),
            gets(USERS, "/api/v1", "/former-names/{name}"),
            Stream.of(
                post(
                    WRITERS,
                    P + "/stashes",
                    () -> project.checkin("trunk", fresh(), null, "new\n", "add", null)),
                route("DELETE", WRITERS, P + "/stashes/{number}", () -> null),
                post("A", P + "/rename?to=beside", () -> null),
                route("DELETE", ADMINISTRATORS, P + "?confirm=no", () -> null),
                post("A", "/api/v1/webhooks?project=guarded", Map::of),
                route("DELETE", "A", "/api/v1/webhooks/{hook}", () -> null),
                post(ADMINISTRATORS, P + "/policies", () -> Policies.NONE),
                post(ADMINISTRATORS, P + "/locks/evict", () -> new Eviction("nobody", "a test")),
                post(ADMINISTRATORS, P + "/refs/remove?name=none", () -> null),
                post(WRITERS, P + "/refs/close?name=none", () -> null),
                post(WRITERS, P + "/refs/reopen?name=none", () -> null),
                post(WRITERS, P + "/changesets/{number}/comment", () -> Map.of("comment", "")),
                post(
                    WRITERS,
                    P + "/divergences",
                    () -> new Divergence(null, List.of(new ProjectPath("a")), null, null))),
            gets(
                READERS, "", P + " /api/v1/archives/{id} /api/v1/archives?project=guarded " + PAGE),
            gets(
                READERS,
                P,
                "/position /merge-base?into=trunk&from=trunk /tree /folder /content?path=a /sfile?path=a /size /chunks?history=1&sid=1.1 /changesets /changesets/{number} /changesets/{number}/diff /changesets/{number}/changes /tree/changes?since=0 /refs /digests /revisions?path=a /blame?path=a /rules?path=a /settings /export /audit /locks /locks/record /changelog /changelog/entries?q=a"),
            gets(
                READERS,
                PAGE,
                "/tree /{view:file|blame}?path=a /raw?path=a /latest?path=a /graph?path=a /history /changesets/{number} /refs /locks /record /changelog"),
            gets(ADMINISTRATORS, P, "/grants"),
            gets("O A", "/api/v1", "/doctor /dead-letters"),
            Stream.of(
                route("GET", "A", "/api/v1/backup/{part}", () -> null),
                post("A", "/api/v1/backup/{part}", files),
                post("O A", "/api/v1/dead-letters/{letter}/replay", () -> null),
                route("DELETE", "O A", "/api/v1/dead-letters/{letter}", () -> null)),
            gets(READERS, "", P + "/discs?path=a " + PAGE + "/discs?path=a"),
            gets(
                EVERYWHERE,
                "",
                "/api/v1/plans /api/v1/discs /api/v1/discs/{disc} /api/v1/metrics /discs /discs/{disc}"),
            Stream.of("cancel", "retry")
                .map(verb -> post(OPERATORS, "/api/v1/archives/{id}/" + verb, () -> null)),
            Stream.of(
                    "discs/{disc}/verify",
                    "discs/{disc}/retire",
                    "agents/{agent}/eject",
                    "plans/{plan}/archives",
                    "discs/{disc}/lost")
                .map(route -> post("O A", "/api/v1/" + route, () -> null)),
            Stream.of("agents/{agent}", "plans/{plan}")
                .map(route -> route("DELETE", "O A", "/api/v1/" + route, () -> null)),
            Stream.of(
                post("O A", "/api/v1/plans", () -> Plan.usual(Plan.DEFAULT)),
                post("O A", "/api/v1/discs", Map::of),
                post("O A", "/api/v1/discs/{disc}/shelf", () -> new Disc.Shelf("box"))),
            Stream.of(
                post(READERS, P + "/tree/lookup", () -> lookup),
                post(READERS, P + "/expanded", () -> lookup),
                post(
                    READERS,
                    P + "/frames",
                    () -> new FrameRequest(new RevisionId(1, Sid.FIRST), List.of())),
                post(WRITERS, P + "/missing-chunks", () -> Payload.of(new byte[1])),
                post(WRITERS, P + "/packs", () -> Payload.of(new byte[1])),
                post(WRITERS, P + "/large-contents?sha256=0&size=1", () -> Payload.of(new byte[1])),
                post(
                    READERS,
                    P + "/contents",
                    () ->
                        new ContentRequest(
                            List.of(
                                Stack.shared()
                                    .api()
                                    .post(project.route + "/tree/lookup", lookup, Tree.class)
                                    .entries()
                                    .getFirst()
                                    .revision()))),
                post(
                    WRITERS,
                    P + "/checkins",
                    () -> project.checkin("trunk", fresh(), null, "new\n", "add", null)),
                post(
                    WRITERS,
                    P + "/refs",
                    () -> new NewRef(new RefName(fresh()), Ref.Kind.TAG, null, null)),
                post(WRITERS, P + "/locks", () -> project.locking(fresh(), null)),
                post(WRITERS, P + "/locks/release", () -> project.locking(fresh(), null)),
                post(OPERATORS, P + "/archives", () -> null),
                post(
                    ADMINISTRATORS,
                    P + "/rules?path=a",
                    () -> new FileRules(List.of(), List.of(), null, null, false, false)),
                post(ADMINISTRATORS, P + "/settings", () -> new ProjectSettings(false)),
                post(
                    ADMINISTRATORS, P + "/grants", () -> new Member("guarded-reader", Role.READER)),
                post("W O A", P + "/import?dryRun=true", files),
                post(ADMINISTRATORS, P + "/import?repeat=true&dryRun=true", files),
                post(ADMINISTRATORS, P + "/imports?repeat=true", () -> null),
                post("W O A", P + "/imports/{id}/files", files),
                post(ADMINISTRATORS, P + "/imports/{id}/files?repeat=true", files),
                route("GET", WRITERS, P + "/imports/{id}/files", () -> null),
                post(WRITERS, P + "/imports/{id}/removals", () -> new Locations(List.of("a"))),
                post("W O A", P + "/imports/{id}/end", () -> end),
                post(ADMINISTRATORS, P + "/imports/{id}/end?repeat=true", () -> end),
                post("O A", "/api/v1/manifests", List::of),
                post(USERS, "/api/v1/sign-in-links", () -> null),
                post("A", "/api/v1/users", () -> new NewUser(fresh())),
                post("A", "/api/v1/users/{user}/disable", () -> null),
                post("A", "/api/v1/users/{user}/enable", () -> null),
                post("A", "/api/v1/users/{user}/tokens", () -> new NewToken(null, null)),
                post("A", "/api/v1/grants", () -> new Member("any-reader", Role.READER)),
                route("DELETE", "A", "/api/v1/grants/{user}", () -> null),
                route("DELETE", ADMINISTRATORS, P + "/grants/{user}", () -> null),
                route("DELETE", "A", "/api/v1/users/{user}/tokens/{id}", () -> null)))
        .flatMap(routes -> routes);
  }

  @ParameterizedTest
  @MethodSource("routes")
  void aRouteAdmitsItsRolesAndNobodyElse(Route route) throws Exception {
    boolean isPage = !route.path.startsWith("/api/");
    HttpResponse<String> anonymous =
        Caller.NOBODY.send(route.method, target(route), route.body.call());
    if (anonymous.statusCode() != 401) {
      assertThat(isPage).isTrue();
      assertThat(anonymous.headers().firstValue("Location").orElseThrow()).startsWith("/sign-in");
    }
    if (isPage && route.method.equals("POST")) {
      assertThat(
              Caller.admin()
                  .send("POST", target(route), "confirmed=yes", "Sec-Fetch-Site", "cross-site")
                  .body())
          .contains("sent from another site");
    }
    for (Map.Entry<String, Caller> entry : CALLERS.entrySet()) {
      Caller caller = entry.getValue();
      if (route.path.equals("/live")) {
        assertThat(firstBoard(caller).contains("data-project=\"guarded\""))
            .as(caller.name())
            .isEqualTo(READERS.contains(entry.getKey()));
        continue;
      }
      HttpResponse<String> reply = caller.send(route.method, target(route), route.body.call());
      if (route.allowed.contains(entry.getKey())) {
        assertThat(reply.statusCode())
            .as("%s: %s", caller.name(), reply.body())
            .isIn(
                isPage && route.method.equals("POST")
                    ? List.of(200, 303, 400, 404, 409)
                    : REFUSED_LATER.matcher(route.toString()).matches()
                        ? List.of(400, 404, 409)
                        : List.of(200, 204, 303));
      } else {
        assertThat(reply.statusCode()).as("%s: %s", caller.name(), reply.body()).isEqualTo(403);
        assertThat(reply.headers().firstValue("Content-Type").orElseThrow())
            .startsWith(isPage ? "text/html" : Problem.MEDIA_TYPE);
      }
    }
  }

  @Test
  void theTableHasEveryRouteOfTheDescriptionAndOfTheGateway() {
    Set<String> table =
        routes().map(route -> route.method + " " + route.path).collect(Collectors.toSet());
    JsonNode description = Stack.shared().api().get("/q/openapi?format=json", JsonNode.class);
    List<String> described = new ArrayList<>();
    for (Map.Entry<String, JsonNode> path : description.get("paths").properties()) {
      for (Map.Entry<String, JsonNode> method : path.getValue().properties()) {
        JsonNode operation = method.getValue();
        described.add(method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey());
        assertThat(operation.path("description").asText())
            .as(described.getLast())
            .startsWith("Needs ");
        assertThat(operation.at("/responses/default").toString()).contains("Problem");
        // A merge needs all its bases, and there are few, so they are not paged.
        if (!path.getKey().endsWith("/merge-base")
            && !path.getKey().endsWith("/imports/{id}/files")
            && !path.getKey().endsWith("/missing-chunks")
            && !operation.path("summary").asText().contains("one streamed list")
            && operation
                .at("/responses/200/content/application~1json/schema/type")
                .asText()
                .equals("array")) {
          assertThat(operation.get("parameters").findValuesAsText("name"))
              .as(described.getLast())
              .contains("limit");
        }
      }
    }

    assertThat(described)
        .containsExactlyInAnyOrderElementsOf(
            table.stream().filter(route -> route.contains(" /api/")).toList());
    assertThat(description.at("/components/schemas").propertyStream().map(Map.Entry::getKey))
        .contains("Checkin", "NewContent", "Problem")
        .doesNotContain("RoutingContext");
    assertThat(description.at("/components/schemas/Checkin/required").toString())
        .isEqualTo("[\"id\",\"workspace\",\"comment\"]");
    assertThat(
            description.at("/components/schemas/NewContent/properties/base/anyOf/1/type").asText())
        .isEqualTo("null");
    assertThat(
            new ClassFileImporter()
                .importPath(Needs.root().resolve("gateway/target/classes")).stream()
                    .flatMap(type -> type.getMethods().stream())
                    .flatMap(RolesTest::routeOf)
                    .filter(route -> !route.matches(".* /(sign-in|sign-out|welcome)")))
        .containsExactlyInAnyOrderElementsOf(table);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/api/v1/projects",
        "/api/v1/archives",
        "/api/v1/archive-status",
        "/",
        "/projects"
      })
  void listsHoldOnlyWhatTheCallerMayRead(String list) {

    assertThat(CALLERS.get("r").get(list).body()).contains("guarded").doesNotContain("beside");
    assertThat(CALLERS.get("x").get(list).body()).doesNotContain("guarded");
  }

  /**
   * Each answer is the same before the hidden project exists, and once it is locked, archived and
   * in trouble.
   */
  @Test
  void aUserWithNoRoleOnAProjectFindsNoTraceOfItOnAnyRoute() throws Exception {
    Caller outsider = CALLERS.get("x");
    HttpApi admin = Stack.shared().api();
    Stack.eventually()
        .until(
            () ->
                Stack.shared().gateway().archives().list(new ProjectName("beside"), 9).stream()
                    .noneMatch(job -> job.state().isPending()));
    Map<String, String> before =
        answersTo(outsider, "hidden", UUID.randomUUID(), "2027-01-01-00000000-1a");

    ApiProject hidden =
        new ApiProject(admin, "hidden").create(Map.of("a", "1\n", "hidden-file", "1\n"));
    hidden.lock("hidden-file", null);
    Map<String, String> settings = Stack.shared().environment("");
    Call.of(Needs.root(), settings, "archive", "run", "hidden", "--wait").succeed();
    String hiddenDisc =
        Stack.shared()
            .gateway()
            .archives()
            .list(new ProjectName("hidden"), 1)
            .getFirst()
            .results()
            .getFirst()
            .written()
            .disc();
    Call.of(
            Needs.root(),
            settings,
            "plan",
            "set",
            "hidden",
            "--projects",
            "hidden",
            "--medium",
            "bd-re",
            "--overdue-hours",
            "0")
        .succeed();
    Stack.shared().gateway().archives().shelve(hiddenDisc, "hidden shelf");
    Stack.shared().gateway().archives().markLost(hiddenDisc);
    Stack.eventually().until(() -> Caller.admin().get("/").body().contains("load a blank BD-RE"));
    UUID waiting =
        Stack.shared().gateway().archives().list(new ProjectName("hidden"), 1).getFirst().id();
    try {
      assertThat(Caller.admin().get("/").body()).contains("hidden shelf", "hidden-file");
      assertThat(answersTo(outsider, "hidden", waiting, hiddenDisc)).isEqualTo(before);
    } finally {
      Stack.shared().gateway().archives().cancel(waiting);
      Call.of(Needs.root(), settings, "plan", "remove", "hidden").succeed();
      Call.of(Needs.root(), settings, "archive", "run", "hidden", "--wait").succeed();
    }
  }

  /** Without what the caller gave, and what differs from one moment to the next. */
  private static Map<String, String> answersTo(
      Caller caller, String name, UUID job, String discName) throws Exception {
    Map<String, String> answers = new TreeMap<>();
    for (Route route : routes().toList()) {
      String target =
          route
                  .path
                  .replace("{project}", name)
                  .replace("{id}", job.toString())
                  .replace("{disc}", discName)
                  .replace("{plan}", name)
                  .replace("{number}", "1")
                  .replace("{view:file|blame}", "file")
                  .replaceAll("\\{[a-z]+}", "admin")
              + route.query.replace("guarded", name);
      for (String asked :
          target.equals("/api/v1/archives")
              ? List.of(target, target + "?before=" + job)
              : List.of(target)) {
        HttpResponse<String> reply =
            asked.equals("/live") ? null : caller.send(route.method, asked, route.body.call());
        answers.put(
            route + (asked.contains("before") ? " before" : ""),
            (reply == null ? firstBoard(caller) : reply.statusCode() + reply.body())
                .replace(job.toString(), "ID")
                .replaceAll(
                    "[0-9]+ s ago|\"(lastSeen|expires)\":\"[^\"]*\"|code=[0-9a-f]+|Under 2 minutes|<figure.*?</figure>|[0-9]+ minutes",
                    ""));
      }
    }
    return answers;
  }

  @Test
  void listsComeInPagesThatAddUpToTheWhole() {
    HttpApi admin = Stack.shared().api();
    Call.of(Needs.root(), Stack.shared().environment(""), "archive", "run", "beside", "--wait")
        .succeed();
    for (String list :
        List.of(
            "projects after name",
            "users after name",
            "agents after name",
            "archives before id",
            "plans after name",
            "discs before name")) {
      String[] words = list.split(" ", -1);
      String first = "/api/v1/" + words[0] + "?limit=";
      List<String> keys = new ArrayList<>();
      for (List<JsonNode> page = admin.list(first + 1, JsonNode.class);
          !page.isEmpty();
          page = admin.list(first + "1&" + words[1] + "=" + keys.getLast(), JsonNode.class)) {
        assertThat(page).hasSize(1);
        keys.add(page.getFirst().get(words[2]).asText());
      }
      assertThat(
              admin.list(first + 1000, JsonNode.class).stream()
                  .map(item -> item.get(words[2]).asText()))
          .isNotEmpty()
          .containsExactlyElementsOf(keys);
    }
  }

  @Test
  void noPathReachesOutsideItsProject() {
    Caller reader = CALLERS.get("r");
    List<String> withPath =
        routes()
            .filter(route -> route.method.equals("GET") && route.query.equals("?path=a"))
            .filter(route -> !target(route).contains("/work?"))
            .map(route -> target(route).replace("=a", "="))
            .collect(Collectors.toList());
    Stream.of("/folder", "/changesets", "/locks/record")
        .forEach(route -> withPath.add(project.route + route + "?path="));
    Stream.of("/tree", "/history", "/record")
        .forEach(page -> withPath.add("/projects/guarded" + page + "?path="));
    for (String path :
        List.of("../beside/secret", "a/../../beside/secret", "/secret", "..", "SCCS/s.a", "a\0")) {
      for (String target : withPath) {
        HttpResponse<String> reply = reader.get(target + HttpApi.encode(path));
        assertThat(reply.statusCode()).as(target + path).isEqualTo(400);
        assertThat(reply.body()).contains("cannot be a project path");
      }
      assertThat(
              reader
                  .send("POST", project.route + "/tree/lookup", Map.of("paths", List.of(path)))
                  .statusCode())
          .isEqualTo(400);
    }
    for (String step : List.of("/../beside", "/%2e%2e/beside", "%2F..%2Fbeside", ";x/../beside")) {
      assertThat(reader.get(project.route + step + "/content?path=secret").statusCode())
          .as(step)
          .isIn(400, 403, 404);
    }
    RevisionId foreign =
        Stack.shared()
            .api()
            .get("/api/v1/projects/beside/tree", Tree.class)
            .entries()
            .getFirst()
            .revision();
    assertThat(
            reader
                .send("POST", project.route + "/contents", new ContentRequest(List.of(foreign)))
                .body())
        .doesNotContain("beside's own");
  }

  @Test
  void whoeverCreatesAProjectAdministersItAndNoOther() throws IOException {
    Caller founder = Caller.create("founder", Role.WRITER, null);
    byte[] files = ApiProject.tar(Map.of("a", "1\n".getBytes(UTF_8)));

    assertThat(
            founder.send("POST", "/api/v1/projects/tried/import?dryRun=true", files).statusCode())
        .isEqualTo(200);
    assertThat(founder.send("POST", project.route + "/import", files).statusCode()).isEqualTo(409);
    new ApiProject(founder.api(), "founded").create(files);

    assertThat(founder.api().get("/api/v1/me", User.class).grants())
        .containsExactlyInAnyOrder(
            new Grant(Role.WRITER, null),
            new Grant(Role.ADMINISTRATOR, new ProjectName("founded")));
  }

  @Test
  void aLargeUploadThatIsRefusedStillGetsItsReason() {
    assertThat(
            CALLERS.get("r").send("POST", project.route + "/checkins", new byte[20 << 20]).body())
        .contains("this needs the role writer on guarded");
  }

  /** A route that acts on a user gets a new one each time. */
  private static String target(Route route) {
    String path =
        route
            .path
            .replace("{project}", route.query.startsWith("?dryRun") ? "unborn" : "guarded")
            .replace("{number}", route.method.equals("DELETE") ? "9999" : "1")
            .replace("{disc}", route.path.endsWith("/lost") ? "0" : disc)
            .replace("{part}", "accounts")
            .replace("{hook}", UUID.randomUUID().toString())
            .replaceAll("\\{agent}|\\{plan}|\\{letter}|\\{name}", "none")
            .replace("{view:file|blame}", "blame");
    if (path.contains("{user}")) {
      UserToken user =
          Stack.shared()
              .gateway()
              .addUser(
                  new NewUser(
                      fresh(),
                      Role.READER,
                      path.contains("guarded") ? new ProjectName("guarded") : null));
      path = path.replace("{user}", user.name()).replace("{id}", user.id().toString());
    }
    return path.replace("{id}", archive.toString()) + route.query;
  }

  private static String firstBoard(Caller caller) {
    return caller.get("/live").body();
  }

  private static Stream<Route> forms(String allowed, String prefix, String targets) {
    return Stream.of(targets.split(" ")).map(target -> post(allowed, prefix + target, () -> ""));
  }

  private static Stream<String> routeOf(JavaMethod method) {
    String path =
        method
            .tryGetAnnotationOfType("jakarta.ws.rs.Path")
            .flatMap(annotation -> annotation.get("value"))
            .orElse("")
            .toString();
    return method.getAnnotations().stream()
        .map(annotation -> annotation.getRawType().getSimpleName())
        .filter(name -> name.matches("[A-Z]+"))
        .map(verb -> verb + " /" + path.replaceFirst("^/", ""));
  }

  private static String fresh() {
    return "new" + SERIAL.incrementAndGet();
  }

  private static Stream<Route> gets(String allowed, String prefix, String targets) {
    return Stream.of(targets.split(" "))
        .map(target -> route("GET", allowed, prefix + target, () -> null));
  }

  private static Route post(String allowed, String target, Callable<Object> body) {
    return route("POST", allowed, target, body);
  }

  private static Route route(String method, String allowed, String target, Callable<Object> body) {
    String path = target.replaceFirst("\\?.*", "");
    return new Route(method, path, target.substring(path.length()), allowed, body);
  }
}
