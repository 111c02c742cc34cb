package weft.e2e.moving;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.Changeset;
import weft.model.Mode;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.LocalTree;
import weft.workspace.client.RemoteProject;

class SvnImportTest {
  private static final List<String> NAMES = List.of("a", "b.c", "two words", "ü");

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;
  private Path repository;

  @Test
  void eachRevisionOfARandomHistoryEqualsItsExportHoweverItIsGiven() throws IOException {
    for (int seed = 0; seed < Integer.getInteger("weft.histories", 3); seed++) {
      create("random" + seed);
      String name = "svn-random" + seed;
      Random random = new Random(seed);
      commit(
          "mkdir",
          "trunk",
          "mkdir",
          "branches",
          "mkdir",
          "tags",
          "put",
          file("first\n"),
          "trunk/first");
      for (int step = 1; step <= 60; step++) {
        changeAtRandom(random, step);
        if (step % 20 == 0) {
          // It exits with 1 once a tag has changed since it was imported.
          Call call = weft("import", repository, name + "-repeated");
          assertThat(call.out()).as(call.err()).contains("against the source");
        }
      }
      weft("import", repository, name).succeed();
      assertEachRevisionIsIn(List.of(name, name + "-repeated"));

      Path dump =
          Files.write(
              scratch.resolve("dump"),
              Command.of("svnadmin", "dump", "--quiet", repository).succeed().bytes());
      weft("import", dump, name + "-dump").succeed();
      weft("import", "file://" + repository, name + "-url").succeed();
      stack
          .weft("import", "-", name + "-deltas")
          .reading(
              Command.of("svnadmin", "dump", "--quiet", "--deltas", repository).succeed().bytes())
          .succeed();
      for (String form : List.of("-dump", "-url", "-deltas")) {
        assertThat(stack.project(name + form).head().digest())
            .as(form)
            .isEqualTo(stack.project(name).head().digest());
      }
    }
  }

  /** Subversion refuses some of these, which does no harm. */
  private void changeAtRandom(Random random, int step) throws IOException {
    List<String> all = svn("ls", "-R", "file://" + repository).lines().toList();
    List<String> roots =
        all.stream().filter(path -> path.matches("trunk/|(branches|tags)/[^/]+/")).toList();
    List<String> inside =
        all.stream().filter(path -> path.matches("(trunk|(branches|tags)/[^/]+)/.+")).toList();
    List<Object> actions = new ArrayList<>();
    for (int count = 1 + random.nextInt(2); count > 0; count--) {
      String root = pick(random, roots);
      String some = inside.isEmpty() ? "trunk/none" : pick(random, inside);
      String fresh =
          pick(
                  random,
                  Stream.concat(roots.stream(), inside.stream().filter(path -> path.endsWith("/")))
                      .toList())
              + pick(random, NAMES);
      String other =
          pick(random, List.of("branches/", "branches/", "tags/")) + "x" + random.nextInt(3);
      int earlier = Math.max(1, head() - random.nextInt(3));
      actions.addAll(
          switch (random.nextInt(14)) {
            case 0 -> List.of("mkdir", fresh);
            case 1 -> List.of("rm", some);
            case 2, 3 -> List.of("mv", some, fresh);
            case 4 -> List.of("cp", earlier, some, fresh);
            case 5, 6 ->
                all.contains(other + "/")
                    ? List.of("rm", other, "cp", earlier, root, other)
                    : List.of("cp", earlier, root, other);
            case 7 ->
                random.nextBoolean()
                    ? List.of("rm", other)
                    : List.of("rm", some, "cp", earlier, root, some);
            case 8 ->
                some.endsWith("/")
                    ? List.of("propset", "note", step, some)
                    : List.of("propset", "svn:executable", "*", some);
            case 9 ->
                List.of(
                    "put",
                    file("link target" + step),
                    fresh + ".link",
                    "propset",
                    "svn:special",
                    "*",
                    fresh + ".link");
            default ->
                List.of(
                    "put",
                    file(
                        // In a file that was a link, svn export cuts the first line at a NUL.
                        random.nextInt(5) == 0
                            ? "binary\n\0" + step
                            : "line\n".repeat(random.nextInt(20)) + step + "\n"),
                    random.nextBoolean() && !some.endsWith(".link") ? some : fresh);
          });
    }
    svnmucc(actions.toArray()).run();
  }

  private void assertEachRevisionIsIn(List<String> projects) throws IOException {
    int compared = 0;
    for (int revision = 1; revision <= head(); revision++) {
      Path export = scratch.resolve("export");
      svn("export", "--quiet", "file://" + repository + "@" + revision, export);
      Map<String, Path> roots =
          new TreeMap<>(Map.of("trunk@r" + revision, export.resolve("trunk")));
      for (int n = 0; n < 3; n++) {
        roots.put("/branches/x" + n, export.resolve("branches/x" + n));
      }
      for (String name : projects) {
        RemoteProject project = stack.project(name);
        long newest =
            project
                .log(null)
                .mapToLong(changeset -> Long.parseLong(changeset.source().revision().substring(1)))
                .max()
                .orElseThrow();
        for (Map.Entry<String, Path> root : roots.entrySet()) {
          if (Files.isDirectory(root.getValue())) {
            String at =
                (root.getKey().startsWith("/")
                        ? refOf(project, root.getKey(), Changeset.LinkKind.BRANCH)
                        : "trunk")
                    + "@r"
                    + Math.min(revision, newest);
            assertThat(GitRepository.filesOf(project, at))
                .as("%s of %s", at, name)
                .isEqualTo(filesIn(root.getValue()));
            compared++;
          }
        }
      }
      for (int n = 0; n < 3 && revision == head(); n++) {
        if (Files.isDirectory(export.resolve("tags/x" + n))) {
          RemoteProject project = stack.project(projects.getFirst());
          assertThat(
                  GitRepository.filesOf(
                      project, refOf(project, "/tags/x" + n, Changeset.LinkKind.TAG)))
              .isEqualTo(filesIn(export.resolve("tags/x" + n)));
        }
      }
      Trees.delete(export);
    }
    assertThat(compared).isGreaterThan(2 * head());
  }

  private static String refOf(RemoteProject project, String root, Changeset.LinkKind kind) {
    Changeset made =
        project
            .log(null)
            .filter(
                changeset ->
                    root.equals(changeset.source().name()) && changeset.link().kind() == kind)
            .findFirst()
            .orElseThrow();
    return (kind == Changeset.LinkKind.TAG ? made.link().name() : made.branch()).value();
  }

  private static Map<String, String> filesIn(Path root) throws IOException {
    LocalTree tree = LocalTree.scan(root);
    Map<String, String> files = new TreeMap<>();
    for (Path file : tree.files()) {
      files.put(
          root.relativize(file).toString(),
          (Files.isExecutable(file) ? Mode.EXECUTABLE : Mode.FILE) + " " + Sha256.of(file));
    }
    for (Path link : tree.notRegular()) {
      files.put(
          root.relativize(link).toString(),
          Mode.SYMLINK + " " + Sha256.of(Files.readSymbolicLink(link).toString().getBytes(UTF_8)));
    }
    return files;
  }

  @Test
  void propertiesAuthorsAndRenamesArriveAndTheRestIsListed() throws IOException {
    create("board");
    commit(
        "mkdir",
        "app",
        "mkdir",
        "app/trunk",
        "mkdir",
        "app/trunk/out",
        "mkdir",
        "app/trunk/empty",
        "put",
        file("\0board"),
        "app/trunk/old.brd",
        "propset",
        "svn:needs-lock",
        "*",
        "app/trunk/old.brd",
        "propset",
        "svn:ignore",
        "*.o\nbuild\n",
        "app/trunk",
        "propset",
        "svn:externals",
        "^/lib lib",
        "app/trunk/out",
        "put",
        file("stray\n"),
        "notes");
    commit("mv", "app/trunk/old.brd", "app/trunk/new.brd");
    Path authors =
        Files.writeString(
            scratch.resolve("authors"),
            "(no author) = Nobody <nobody@example.org>\nlogin1 = User One <user1@example.org>\n");

    Call call = weft("import", "board", "svn-board", "--usermap", authors);

    assertThat(call.fail())
        .contains(
            "/app/trunk/out: it has svn:externals", "/notes: it is in no trunk, branch or tag");
    assertThat(call.out())
        .contains(
            "1 pattern of files that are never merged",
            "empty: it is an empty folder",
            "The trunk is /app/trunk");
    Desk desk = new Desk(stack, "svn-board", scratch, "");
    assertThat(desk.run("log", "new.brd"))
        .contains("User One <user1@example.org>  trunk  was r2", "new.brd 1.1 (from old.brd)");
    assertThat(desk.run("cat", "--project", "svn-board", "old.brd", "--at", "r1"))
        .isEqualTo("\0board");
    assertThat(desk.mode("new.brd")).isEqualTo("r--");
    assertThat(stack.project("svn-board").policies().noMerge()).containsExactly("*.brd");
    for (String path : List.of("a.o", "build/x", "src/b.o")) {
      desk.write(path, "");
    }
    assertThat(desk.run("status")).contains("src/b.o").doesNotContain("a.o", "build");
  }

  @Test
  void anotherLayoutIsStatedAndSeveralTrunksAreRefused() throws IOException {
    create("many");
    commit(
        "mkdir",
        "one",
        "mkdir",
        "one/trunk",
        "mkdir",
        "two",
        "mkdir",
        "two/trunk",
        "mkdir",
        "two/releases",
        "put",
        file("2\n"),
        "two/trunk/a");
    commit("cp", 1, "two/trunk", "two/releases/1.0");
    assertThat(weft("import", "many", "svn-two").fail())
        .contains("several trunks", "--trunk one/trunk");
    weft("import", "many", "svn-two", "--trunk", "^/two/trunk/", "--tags", "two/releases")
        .succeed();
    assertThat(new Desk(stack, "svn-two", scratch, "", "--tag", "1.0").files())
        .isEqualTo(Map.of("a", "2\n"));
    assertThat(weft("import", "many", "svn-two", "--trunk", "/").fail())
        .contains("was imported from /two/trunk");
    svn("checkout", "--quiet", "file://" + repository, scratch.resolve("working"));
    assertThat(weft("import", "working", "svn-none").fail())
        .contains("is a Subversion working copy");
  }

  @Test
  void aCutOrMalformedDumpIsRefusedByPlaceAndCauseAndPublishesNothing() throws IOException {
    create("cut");
    commit("put", file("the first\n"), "a");
    commit("put", file("the second\n"), "a");
    String dump = Command.of("svnadmin", "dump", "--quiet", repository).succeed().out();
    Map<String, String> faults =
        Map.of(
            dump.substring(0, dump.indexOf("second")), "in revision 2, at a: it is cut short",
            dump.replace("the second", "the sekond"),
                "in revision 2, at a: its content does not match its SHA-1 checksum",
            Command.of("svnadmin", "dump", "--quiet", "--incremental", "-r2", repository)
                    .succeed()
                    .out(),
                "in revision 2, at a: it is changed, but was never added");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      assertThat(weft("import", file(fault.getKey()), "svn-cut").fail())
          .contains("cannot be read at byte", fault.getValue());
      assertThat(weft("log", "--project", "svn-cut").fail()).contains("there is no project");
    }
  }

  @Test
  void aDumpThatLacksRevisionsIsRefusedOrNamesThem() throws IOException {
    create("gaps");
    commit("mkdir", "trunk", "put", file("a\n"), "trunk/a");
    for (String name : List.of("b", "c", "d")) {
      commit("put", file(name), "trunk/" + name);
    }
    assertThat(weft("import", file(dump("--incremental", "-r3:4")), "svn-gaps").fail())
        .contains("a folder that was never added");
    assertThat(weft("import", file(dump("-r3:4")), "svn-late").fail())
        .contains("r1 to r2: the dump starts later");
    assertThat(
            weft("import", file(dump("-r0:1") + dump("--incremental", "-r3:4")), "svn-gaps").fail())
        .contains("r2: the dump skips that");
    assertThat(weft("import", repository, "svn-gaps").fail())
        .contains("r2 changed /trunk, and the source of the earlier import lacked that");
  }

  @Test
  void aProjectThatWasMovedKeepsItsEarlierHistory() throws IOException {
    create("moved");
    commit(
        "mkdir",
        "old",
        "mkdir",
        "old/trunk",
        "mkdir",
        "old/branches",
        "mkdir",
        "old/tags",
        "put",
        file("1\n"),
        "old/trunk/a");
    commit("cp", 1, "old/trunk", "old/branches/side", "cp", 1, "old/trunk", "old/tags/v1");
    commit("put", file("side\n"), "old/branches/side/b");
    commit("mv", "old", "middle");
    commit("put", file("2\n"), "middle/trunk/a");
    commit("mkdir", "products", "mv", "middle", "products/app");
    commit("put", file("3\n"), "products/app/trunk/a");

    assertThat(weft("import", repository, "svn-moved").succeed())
        .contains("with 1 branch and 1 tag");
    assertThat(weft("import", repository, "svn-moved").succeed()).contains("nothing new");
    Desk desk = new Desk(stack, "svn-moved", scratch, "");
    assertThat(desk.run("log", "a")).contains("was r1", "was r5", "was r7");
    desk.run("merge", "side");
    assertThat(desk.files()).isEqualTo(Map.of("a", "3\n", "b", "side\n"));

    assertThat(weft("import", "file://" + repository + "/products", "svn-part").fail())
        .contains("its history from r1 to r5 is outside this URL");
    assertThat(weft("import", "file://" + repository + "/none", "svn-none").fail())
        .contains("non-existent");
  }

  private String dump(String... options) {
    return Command.of(
            Stream.concat(Stream.of("svnadmin", "dump", "--quiet", repository), Stream.of(options))
                .toArray())
        .succeed()
        .out();
  }

  private void create(String name) {
    repository = scratch.resolve(name);
    Command.of(Needs.program("svnadmin", "subversion"), "create", repository).succeed();
  }

  private int head() {
    return Integer.parseInt(Command.of("svnlook", "youngest", repository).succeed().out().strip());
  }

  private Path file(String text) throws IOException {
    return Files.writeString(Files.createTempFile(scratch, "content", ""), text);
  }

  private void commit(Object... actions) {
    svnmucc(actions).succeed();
  }

  private Command svnmucc(Object... actions) {
    return Command.of(
        Stream.concat(
                Stream.of(
                    "svnmucc",
                    "--config-dir",
                    scratch.resolve("config"),
                    "--username",
                    "login1",
                    "-m",
                    "A change",
                    "-U",
                    "file://" + repository),
                Stream.of(actions))
            .toArray());
  }

  private String svn(Object... arguments) {
    return Command.of(
            Stream.concat(
                    Stream.of("svn", "--config-dir", scratch.resolve("config")),
                    Stream.of(arguments))
                .toArray())
        .succeed()
        .out();
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Call weft(Object... arguments) {
    return Call.of(scratch, stack.environment(""), arguments);
  }
}
