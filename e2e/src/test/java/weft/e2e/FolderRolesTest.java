package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.chunks.Chunk;
import weft.chunks.ChunkDigest;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Call;
import weft.e2e.harness.Caller;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.history.Checkin;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.FrameRequest;
import weft.protocol.locks.WorkspaceId;
import weft.workspace.client.RemoteProject;

/** A contractor who has one folder. All that is hidden has the word "secret" in it. */
class FolderRolesTest {
  private static final String API = "/api/v1/projects/contract";
  private static final Stack STACK = Stack.shared();
  private static final String LARGE = noise(1);

  @TempDir static Path scratch;
  private static Desk lead;
  private static Caller contractor;

  @BeforeAll
  static void makeAHistoryThatCrossesTheFolder() throws IOException {
    lead =
        STACK.newProject(
            "contract",
            scratch,
            Map.of(
                "fw/a",
                "1\n",
                "fw/leaves",
                "was shared\n",
                "fw.secret",
                "secret\n",
                "secret/key",
                "secret\n",
                "secret/arrives",
                "kept\nsecret line\n"));
    lead.run("settings", "--no-merge", "/secret/*.net", "--no-merge", "/fw/*.net");
    lead.change("secret/arrives", "kept\n", "Take the secret out");
    lead.run("mv", "secret/arrives", "fw/arrives");
    lead.run("mv", "fw/leaves", "secret/leaves");
    lead.write("secret/leaves", "now secret\n");
    lead.run("checkin", "-m", "Move the secret about", "--mr", "secret-1");
    lead.change("fw/arrives", "kept\nnew\n", "Add a line");
    lead.create("secret/large", LARGE);
    lead.run("branch", "side", "-m", "For the secret customer");
    lead.run("tag", "v1", "-m", "Has the secret");
    lead.run("comment", 4, "-m", "Move the secret again");
    lead.run("edit", "secret/key", "fw/a");
    lead.write("secret/key", "stashed secret\n");
    lead.write("fw/a", "stashed secret\n");
    lead.run("stash", "-m", "A secret idea");
    lead.run("edit", "secret/key");
    lead.run("archive", "run", "contract", "--wait");
    contractor =
        new Caller(
            "contractor",
            lead.run("user", "add", "contractor", "--project", "contract", "--path", "fw/")
                .strip());
  }

  @Test
  void noRoutePageOrExportShowsAnythingFromOutsideTheFolder() throws IOException {
    Set<String> answered = new TreeSet<>();
    for (RolesTest.Route route :
        RolesTest.routes()
            .filter(each -> each.method().equals("GET") && !each.path().equals("/live"))
            .toList()) {
      for (String target : variants(route)) {
        HttpResponse<String> reply = contractor.get(target);
        assertThat(reply.statusCode()).as(target).isLessThan(500);
        assertThat(reply.body()).as(target).doesNotContainIgnoringCase("secret");
        if (reply.statusCode() == 200) {
          answered.add(route.path().replaceFirst(".*\\{project}", ""));
        }
      }
    }

    assertThat(answered)
        .contains(
            "/tree",
            "/content",
            "/blame",
            "/changesets/{number}/diff",
            "/changelog",
            "/grep",
            "/locks/record",
            "/graph",
            "/history")
        .doesNotContain("/export", "/sfile", "/audit", "/size", "/discs", "/merge-base");
    assertThat(
            Call.of(scratch, STACK.environment(contractor.token()), "export", "contract", "--git")
                .fail())
        .contains("has only on fw");
  }

  private static Set<String> variants(RolesTest.Route route) {
    Set<String> targets = new TreeSet<>();
    for (int number = 1; number <= 9; number++) {
      for (String path : List.of("fw", "fw/a", "fw/arrives", "fw/leaves")) {
        for (String view : List.of("file", "blame")) {
          String target =
              route
                      .path()
                      .replace("{project}", "contract")
                      .replace("{number}", "" + number)
                      .replace("{view:file|blame}", view)
                      .replace("{id}", new UUID(1, 1).toString())
                      .replaceAll("\\{[a-z]+}", "contractor")
                  + route
                      .query()
                      .replace("guarded", "contract")
                      .replace("path=a", "path=" + path)
                      .replace("pattern=1", "pattern=.")
                      .replace("q=a", "q=e")
                      .replace("history=1", "history=" + number);
          targets.add(target);
          if (route.query().equals("?path=a")) {
            targets.add(target + "&at=" + number);
            targets.add(target + "&sid=1." + Math.min(number, 3));
          }
        }
      }
    }
    return targets;
  }

  @Test
  void aHiddenPathGetsTheSameAnswerAsOneThatDoesNotExist() {
    for (String route :
        List.of(
            "/content",
            "/tree",
            "/folder",
            "/changesets",
            "/blame",
            "/revisions",
            "/rules",
            "/locks/record",
            "/changesets/4/changes")) {
      for (String path : List.of("secret", "secret/key", "secret/arrives", "secret/leaves")) {
        assertThat(contractor.get(API + route + "?path=" + path).body().replace("secret", "absent"))
            .isEqualTo(
                contractor.get(API + route + "?path=" + path.replace("secret", "absent")).body());
      }
    }
    assertThat(contractor.get(API + "/changelog/entries?q=secret").body()).isEqualTo("[]");
    assertThat(contractor.get(API + "/changesets?grep=secret").body()).isEqualTo("[]");
    for (long history : List.of(1L, 2L, 3L, 4L, 5L, 6L, -1_000_000L, -1_000_001L)) {
      for (String sid : List.of("1.1", "1.2")) {
        RevisionId id = new RevisionId(history, Sid.parse(sid));
        assertThat(
                contractor.send("POST", API + "/contents", new ContentRequest(List.of(id))).body())
            .doesNotContain("secret", LARGE.substring(1, 40));
        assertThat(
                contractor
                    .send("POST", API + "/frames", new FrameRequest(id, List.of()))
                    .statusCode())
            .isIn(400, 404);
      }
    }
  }

  @Test
  void theContractorWorksInTheFolderAndNowhereElse() throws IOException {
    Desk desk = new Desk(STACK, "contract", scratch, contractor.token());
    assertThat(desk.read("fw/arrives")).isEqualTo("kept\nnew\n");
    assertThat(desk.files().keySet())
        .allMatch(path -> path.startsWith("fw/"))
        .doesNotContain("fw/leaves");
    assertThat(desk.run("log")).contains("Add a line", "fw/leaves").doesNotContain("secret");
    assertThat(desk.run("blame", "fw/arrives"))
        .containsPattern("1\\.2 .*kept")
        .containsPattern("1\\.3 .*new");
    assertThat(desk.run("settings")).contains("/fw/*.net").doesNotContain("secret");
    assertThat(desk.run("stash", "list")).isEmpty();

    desk.change("fw/a", "2\n", "By the contractor");

    desk.write("outside", "x\n");
    desk.run("add", "outside");
    assertThat(desk.refused("checkin", "-m", "Reach out"))
        .contains("outside is outside the folders that you may change: fw");
    desk.run("revert");
    assertThat(desk.refused("merge", "side")).contains("has only on fw");
    assertThat(desk.refused("branch", "mine")).contains("has only on fw");
    ApiProject api = new ApiProject(contractor.api(), "contract");
    assertThat(
            contractor
                .send("POST", API + "/locks", api.locking("secret/key", "mine now"))
                .statusCode())
        .isEqualTo(403);
    assertThat(
            contractor
                .send(
                    "POST",
                    API + "/checkins",
                    api.checkin(
                        "trunk",
                        "fw/a",
                        null,
                        "3\n",
                        "Merge",
                        new Checkin.Merge(new RefName("side"), 7)))
                .statusCode())
        .isEqualTo(403);
  }

  @Test
  void aDigestNeitherRevealsNorFetchesAHiddenLargeFile() throws IOException {
    RemoteProject whole = STACK.project("contract");
    TreeEntry hidden =
        whole.lookUp(null, List.of(new ProjectPath("secret/large"))).entries().getFirst();
    List<ChunkDigest> digests =
        whole.chunks().of(hidden.revision()).stream().map(Chunk::digest).toList();

    assertThat(
            contractor
                .send("POST", API + "/missing-chunks", Payload.of(ChunkDigest.join(digests)))
                .body()
                .split(",", -1))
        .hasSize(digests.size());
    assertThat(
            contractor
                .send(
                    "POST",
                    API + "/large-contents?size=" + hidden.size() + "&like=" + hidden.sha256(),
                    Payload.of(ChunkDigest.join(digests)))
                .statusCode())
        .isEqualTo(409);
    for (RevisionId origin : Arrays.asList(null, hidden.revision())) {
      Checkin copy =
          new Checkin(
              UUID.randomUUID(),
              new WorkspaceId(UUID.randomUUID(), "here"),
              null,
              "Copy",
              List.of(
                  new Checkin.NewContent(
                      new ProjectPath("fw/copy"), null, Mode.FILE, hidden.sha256(), null, origin)),
              List.of(),
              null,
              List.of(),
              null);
      for (String route : List.of("/checkins", "/stashes")) {
        assertThat(
                contractor
                    .send(
                        "POST",
                        API + route,
                        ApiProject.tar(Map.of(Checkin.MANIFEST, Json.write(copy).getBytes(UTF_8))))
                    .statusCode())
            .isIn(400, 404);
      }
    }

    Desk desk = new Desk(STACK, "contract", scratch, contractor.token());
    desk.create("fw/image", noise(2));
    desk.change("fw/image", noise(2) + "more", "Extend the image");
    assertThat(new Desk(STACK, "contract", scratch, contractor.token()).read("fw/image"))
        .isEqualTo(noise(2) + "more");
  }

  @Test
  void anUpdateFollowsAChangeOfRoles() throws IOException {
    Desk desk =
        new Desk(
            STACK,
            "contract",
            scratch,
            lead.run(
                    "user",
                    "add",
                    "visitor",
                    "--role",
                    "reader",
                    "--project",
                    "contract",
                    "--path",
                    "fw")
                .strip());
    desk.run("update");
    assertThat(desk.refused("edit", "fw/a")).contains("needs the role writer");

    lead.run("user", "grant", "visitor", "writer", "--project", "contract", "--path", "secret");
    desk.run("update");
    assertThat(desk.files()).containsKeys("fw/a", "secret/key").doesNotContainKey("fw.secret");
    assertThat(desk.refused("edit", "fw/a"))
        .contains("outside the folders that you may change: secret");
    assertThat(lead.run("user", "list", "--project", "contract"))
        .contains("reader on fw", "writer on secret");

    lead.run("user", "revoke", "visitor", "--project", "contract", "--path", "secret");
    desk.run("update");
    assertThat(desk.files()).doesNotContainKey("secret/key");
    assertThat(
            lead.refused(
                "user", "grant", "visitor", "reader", "--project", "contract", "--path", "FW"))
        .contains("never had a file in FW");
    assertThat(
            lead.refused(
                "user", "grant", "visitor", "operator", "--project", "contract", "--path", "fw"))
        .contains("cannot be given on a folder");
  }

  private static String noise(int seed) {
    byte[] bytes = new byte[2 << 20];
    new Random(seed).nextBytes(bytes);
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
