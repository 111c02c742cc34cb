package weft.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Caller;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Stack;
import weft.model.ProjectPath;
import weft.protocol.history.Ref;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;

/** No name, comment or content makes a page fail. */
class AnyByteTest {
  private static final String PAGE = "/projects/any-byte/";

  private final Caller admin = Caller.admin();
  private final HttpApi api = Stack.shared().api();

  @Test
  void everyByteValueInNamesCommentsAndContentIsShown() throws IOException {
    Random random = new Random(13);
    List<Integer> values = IntStream.range(0, 256).boxed().collect(Collectors.toList());
    Collections.shuffle(values, random);
    ApiProject project = new ApiProject(api, "any-byte").create(Map.of("first", "1\n"));
    for (List<Integer> some : values.stream().gather(Gatherers.windowFixed(16)).toList()) {
      // Each value also comes first, last, and after a character that is special in a template or a
      // replacement.
      String raw =
          some.stream()
              .map(
                  value ->
                      Character.toString(value)
                          + "$\\{<%&".charAt(random.nextInt(6))
                          + Character.toString(value))
              .collect(Collectors.joining());
      String text = raw.replace("\0", "");
      String folder = "d" + text.replace("/", "");
      String path = folder + "/" + text.replace("/", "");
      List<Long> changesets = new ArrayList<>();
      for (byte[] content :
          List.of(
              (text + "\n").getBytes(UTF_8),
              (text + "\n" + text).getBytes(ISO_8859_1),
              raw.getBytes(ISO_8859_1))) {
        changesets.add(project.write(path, content, text).number());
        assertPagesOf(path, folder, changesets.getLast());
      }
      project.write(folder + "/README", text.getBytes(ISO_8859_1), text);
      project.addRef(Ref.Kind.TAG, "t" + changesets.getFirst(), text);
      List<ProjectPath> paths = List.of(new ProjectPath(path));
      api.post(
          project.route + "/locks",
          new LockRequest(new WorkspaceId(UUID.randomUUID(), "host"), null, paths, false, null));
      LockRequest taken =
          new LockRequest(new WorkspaceId(UUID.randomUUID(), text), null, paths, false, text);
      api.post(project.route + "/locks", taken);
      assertShown(
          "/",
          PAGE + "locks",
          PAGE + "record",
          PAGE + "refs",
          PAGE + "changelog",
          PAGE + "history",
          PAGE + "tree",
          PAGE + "tree?path=" + HttpApi.encode(folder),
          PAGE + "changelog?q=" + HttpApi.encode(raw));
      api.post(
          project.route + "/locks/release",
          new LockRequest(taken.workspace(), null, paths, false, null));
      for (String parameter :
          List.of("file?path=", "file?path=first&sid=", "tree?at=", "tree?after=", "discs?path=")) {
        assertThat(admin.get(PAGE + parameter + HttpApi.encode(raw)).statusCode())
            .as(parameter + some)
            .isIn(200, 400, 404);
      }
    }
    project.write("fs", "a\034b\n".getBytes(UTF_8), "a\034b");
    assertThat(admin.get(PAGE + "file?path=fs").body()).contains("a^\\b");
    assertThat(admin.get("/").body()).contains("a^\\b");
  }

  private void assertPagesOf(String path, String folder, long changeset) {
    Stream.of("file", "blame", "graph", "history", "latest", "record", "discs")
        .forEach(view -> assertShown(PAGE + view + "?path=" + HttpApi.encode(path)));
    assertShown(PAGE + "changesets/" + changeset, PAGE + "tree?path=" + HttpApi.encode(folder));
    assertThat(admin.get(PAGE + "raw?path=" + HttpApi.encode(path)).statusCode()).isEqualTo(200);
  }

  private void assertShown(String... pages) {
    for (String page : pages) {
      HttpResponse<String> reply = admin.get(page);
      assertThat(reply.statusCode()).as("%s: %s", page, reply.body()).isEqualTo(200);
      assertThat(reply.body()).as(page).doesNotContain("Unknown: ", "<%", "<$");
    }
  }
}
