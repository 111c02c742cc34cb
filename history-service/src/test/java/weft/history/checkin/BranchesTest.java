package weft.history.checkin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.history.checkin.Server.APP;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.history.objects.Lease;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Contents;
import weft.history.projects.Positions;
import weft.history.projects.ProjectReader;
import weft.history.projects.StoredRevision;
import weft.history.revisions.Blamer;
import weft.history.revisions.RevisionGraph;
import weft.history.rules.Rules;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Checkin;
import weft.protocol.history.FileRules;
import weft.protocol.history.Folder;
import weft.protocol.history.Position;
import weft.protocol.history.ProjectSettings;
import weft.protocol.history.Ref;
import weft.protocol.locks.EditQuestion;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockTarget;
import weft.sccs.SFile;
import weft.sccs.changelog.UserMap;
import weft.sccs.format.Delta;
import weft.sccs.git.GitExport;
import weft.sccs.tree.TreeLayout;
import weft.testing.Command;
import weft.testing.Needs;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class BranchesTest {
  @Parameter Engine engine;
  @TempDir Path scratch;
  private Server server;

  @BeforeEach
  void start() throws IOException {
    server = new Server(engine, scratch);
    server.importTree(Map.of("a", "1\n2\n3\n", "b", "b\n", "dir/c", "c\n"));
  }

  @Test
  void aBranchWritesNoSFileAndItsRevisionsAreSccsBranchDeltas() throws IOException {
    String before = server.export(APP).get("SCCS/s.a");
    branch("one", null);
    branch("two", null);
    assertThat(server.export(APP)).containsEntry("SCCS/s.a", before);

    List<String> sids =
        new ArrayList<>(
            List.of(sidAfter("one", "x\n"), sidAfter("two", "y\n"), sidAfter("trunk", "t\n")));
    branch("deeper", "one");
    sids.addAll(List.of(sidAfter("deeper", "d\n"), sidAfter("one", "binary\0")));
    server.diverge("one", "a");
    sids.addAll(List.of(sidAfter("one", "binary again\0"), sidAfter("trunk", "u\n")));

    assertThat(sids)
        .containsExactly("1.1.1.1", "1.1.2.1", "1.2", "1.1.3.1", "1.1.1.2", "1.1.1.3", "1.3");
    assertThat(csscReads())
        .containsAllEntriesOf(
            Map.of("a 1.1.3.1", "d\n", "a 1.1.1.3", "binary again\0", "a 1.3", "u\n"));
  }

  @Test
  void aHistoryFollowsItsFileAndANewFileTakesTheOldNameInTheSameCheckin() throws IOException {
    server
        .on("trunk")
        .move("a", "dir/z")
        .write("a", "new\n")
        .remove("b")
        .write("b/inner", "")
        .commit();
    server.on("trunk").move("dir/z", "dir/Z").commit();
    server.checkIn(Map.of("dir/Z", "edited\n"));

    assertThat(server.tree(APP)).containsOnlyKeys("a", "b/inner", "dir/Z", "dir/c");
    assertThat(server.tree(APP, "1")).containsOnlyKeys("a", "b", "dir/c");
    assertThat(server.cat("dir/Z", "1.1") + server.cat("a", "1.1")).isEqualTo("1\n2\n3\nnew\n");
    assertThat(
            server.changesets(APP, new ProjectPath("dir/Z")).stream()
                .map(changeset -> changeset.changes().getFirst().kind().name()))
        .containsExactly("ADD", "MOVE", "MOVE", "EDIT");
    assertThat(server.export(APP)).containsKeys("dir/SCCS/s.Z", "SCCS/weft/attic/2.1/s.b");
  }

  @Test
  void anEditOfAFileThatWasMovedOrRemovedMeanwhileIsRefused() throws IOException {
    Edits late = server.on("trunk").write("a", "mine\n").write("b", "mine\n");
    server.on("trunk").move("a", "z").write("a", "another\n").remove("b").commit();

    assertThatThrownBy(late::commit)
        .hasMessage("a has been moved to z\nb is not on trunk any more");
  }

  @Test
  void aMergeMovesTheMergeBaseAndBringsItsChangesetsIntoTheLog() throws IOException {
    branch("fix", null);
    server.on("fix").write("a", "1\n2\nfixed\n").write("new", "n\n").commit();
    server.on("fix").write("new", "n\nm\n").commit();
    server.checkIn(Map.of("a", "top\n2\n3\n"));
    server.make(Ref.Kind.TAG, "v1", null);
    assertThat(mergeBase()).isEqualTo("trunk@1");
    assertThat(log("fix", "trunk")).containsExactly(2L, 3L, 4L);

    server.on("trunk").merging("fix").write("a", "top\n2\nfixed\n").bring("new", "fix").commit();
    server.on("fix").write("b", "later\n").commit();

    assertThat(mergeBase()).isEqualTo("fix@4");
    assertThat(log("fix", "trunk")).containsExactly(8L);
    assertThat(log("trunk", "v1")).containsExactly(2L, 3L, 4L, 6L, 7L);
    assertThat(csscReads()).containsEntry("new 1.2", "n\nm\n");
    assertThat(blame("a")).containsExactly("1.2", "1.1", "1.1.1.1");
    assertThat(blame("new")).containsExactly("1.1", "1.1.1.1");
    assertThatThrownBy(() -> server.on("trunk").move("new", "old").bring("new", "fix").commit())
        .hasMessageContaining("is on trunk already");
  }

  @Test
  void blameFollowsLinesIntoAnEarlierSFileAndThroughAnEncodedBody() throws IOException {
    for (String content : List.of("1\n2\n3\n4\n", "1\n2\n3\n4\nend", "0\n1\n2\n3\n4\nend")) {
      server.checkIn(Map.of("a", content));
    }

    assertThat(blame("a")).containsExactly("1.4", "1.1", "1.1", "1.1", "1.2", "1.3");
  }

  @Test
  void positionsAreTagsNumbersAndTimesAndMistakesAreNamed() throws IOException {
    server.make(Ref.Kind.TAG, "1.0", null);
    branch("rel/1", "1.0");
    server.on("rel/1").write("a", "branch\n").commit();
    Function<String, String> resolve =
        at -> server.read(tables -> tables.positions().resolve(at)).pinned();

    assertThat(
            Stream.of("1.0", "4", "trunk", "rel/1@3", "trunk@2999-01-01T00:00:00+02:00")
                .map(resolve))
        .containsExactly("trunk@1", "rel/1@4", "trunk@4", "rel/1@3", "trunk@4");
    Map.of(
            "5",
            "no changeset 5",
            "rel/1@2",
            "did not exist yet",
            "1.0@1",
            "is a tag",
            "none",
            "no branch or tag",
            "trunk@1980-01-01T00:00:00Z",
            "as early as",
            "trunk@soon",
            "nor a time")
        .forEach(
            (at, cause) -> assertThatThrownBy(() -> resolve.apply(at)).hasMessageContaining(cause));
    for (String name : List.of("1.0", "REL/1", "rel", "rel/1/x", "main", "Trunk")) {
      assertThatThrownBy(() -> branch(name, null), name)
          .isInstanceOfSatisfying(
              ProblemException.class, e -> assertThat(e.is(Problem.Kind.CONFLICT)).isTrue());
    }
  }

  @Test
  void aFolderIsListedInPagesOfAnySize() throws IOException {
    server.checkIn(
        Map.of("dir.c", "", "dir0", "", "dir/sub/x", "", "dir/sub/y", "", "\u00e9/x", ""));
    for (int limit = 1; limit < 8; limit++) {
      List<String> names = new ArrayList<>();
      for (String after = ""; after != null; ) {
        Folder page = folder(after, limit);
        page.folders().forEach(folder -> names.add(folder + "/"));
        page.files().forEach(file -> names.add(file.path().value()));
        after = page.next();
      }
      assertThat(names).containsExactlyInAnyOrder("a", "b", "dir.c", "dir/", "dir0", "\u00e9/");
    }
  }

  @Test
  void anSFilesRulesHoldOnEveryBranchAndInItsNextSFile() throws IOException {
    Rules rules = new Rules(server.database, server.objects);
    ProjectPath a = new ProjectPath("a");
    branch("side", null);
    rules.change(
        APP,
        "admin",
        a,
        null,
        new FileRules(List.of("user1"), List.of(), null, null, false, false));
    assertThatThrownBy(() -> sidAfter("side", "x\n"))
        .hasMessageContaining("user list does not allow user2");
    assertThatThrownBy(() -> server.on("trunk").remove("a").commit())
        .hasMessageContaining("user list");
    assertThatThrownBy(
            () ->
                rules.lockTargets(
                    new EditQuestion(APP, RefName.TRUNK, "user2", false, true, List.of(a))))
        .hasMessageContaining("user list");

    FileRules strict = new FileRules(List.of("user2"), List.of("1"), null, null, true, false);
    rules.change(APP, "admin", a, null, strict);
    assertThatThrownBy(() -> sidAfter("trunk", "x\n")).hasMessageContaining("release 1 is locked");
    assertThatThrownBy(() -> server.on("trunk").inRelease(2).write("a", "x\n").commit())
        .hasMessageContaining("without an MR");
    server.on("trunk").inRelease(2).withMr("bug-1").write("a", "binary\0").commit();

    assertThat(rules.of(APP, a, null)).isEqualTo(strict);
    assertThat(server.export(APP).get("SCCS/s.a")).contains("\1d D 2.1 ", "\1m bug-1\n");
    assertThat(
            rules.lockTargets(
                new EditQuestion(
                    APP, RefName.TRUNK, "user2", false, true, List.of(a, new ProjectPath("b")))))
        .extracting(LockTarget::reach)
        .containsExactly(Lock.Reach.ALL_BRANCHES, Lock.Reach.EXCLUSIVE);
    assertThatThrownBy(
            () ->
                rules.change(
                    APP,
                    "admin",
                    a,
                    null,
                    new FileRules(List.of("x\n\1U"), List.of(), null, null, false, false)))
        .hasMessageContaining("is not a login");
  }

  @Test
  void theProgramThatAnSFileNamesIsNeverRun() throws IOException {
    Path ran = scratch.resolve("ran");
    Path program =
        Files.writeString(scratch.resolve("check"), "#!/bin/sh\ntouch " + ran + "\nexit 1\n");
    Files.setPosixFilePermissions(program, PosixFilePermissions.fromString("rwx------"));
    Path sFile = Files.writeString(scratch.resolve("s.v"), server.export(APP).get("SCCS/s.b"));
    Command.of(Needs.cssc("admin"), "-fv" + program, sFile).succeed();
    server = new Server(engine, scratch);
    server.importTree(Map.of("SCCS/s.v", Files.readString(sFile)));

    server.on("trunk").withMr("7").write("v", "next\n").commit();

    assertThat(ran).doesNotExist();
  }

  @Test
  void controlLinesAndNewlinesInCommentsNamesAndContentStayText() throws IOException {
    String text = "<b>\n\1e\n\1d D 9.9\r\n\1";
    Server.Pending plain = server.prepare(Map.of("a", text + "\n", "x\n\1I 1", "\1E 1\n"));
    Checkin checkin = plain.checkin();

    server.send(
        new Server.Pending(
            new Checkin(
                checkin.id(),
                checkin.workspace(),
                null,
                text,
                checkin.files(),
                List.of(),
                null,
                List.of(),
                null),
            plain.contents()));

    assertThat(csscReads())
        .containsEntry("a 1.2", text + "\n")
        .containsEntry("x\n\1I 1 1.1", "\1E 1\n")
        .hasSize(5);
    assertThat(server.changesets(APP).getLast().comment()).isEqualTo(text);
  }

  @Test
  @Tag("slow")
  void seededWorkOnManyBranchesSurvivesExportAndImportAndKeepsItsGitIds() throws IOException {
    Random random = new Random(4);
    List<String> branches = new ArrayList<>(List.of("trunk"));
    List<String> tags = new ArrayList<>();
    new Rules(server.database, server.objects).change(APP, "admin", new ProjectSettings(true));
    List<String> earlierCommits = List.of();
    for (int step = 0; step < 90; step++) {
      String on = branches.get(random.nextInt(branches.size()));
      if (step % 20 == 3) {
        branch("b" + step, on);
        branches.add("b" + step);
      } else if (step % 20 == 9) {
        server.make(Ref.Kind.TAG, "t" + step, on);
        tags.add("t" + step);
      } else {
        randomCheckin(random, on, branches.get(random.nextInt(branches.size())), step);
      }
      earlierCommits =
          step == 45 ? git(toGit(), "rev-list", "--all").lines().toList() : earlierCommits;
    }

    ProjectName copy = new ProjectName("copy");
    server.importTree(copy, ZoneId.of("Asia/Tokyo"), server.export(APP));
    Path repository = toGit();

    assertThat(server.export(copy)).isEqualTo(server.export(APP));
    assertThat(server.changesets(copy)).isEqualTo(server.changesets(APP));
    assertThat(git(repository, "rev-list", "--all").lines()).containsAll(earlierCommits);
    assertThat(git(repository, "rev-list", "--all", "--merges")).isNotEmpty();
    for (String name : Stream.concat(branches.stream(), tags.stream()).toList()) {
      assertThat(server.tree(copy, name)).isEqualTo(server.tree(APP, name));
      String ref = name.equals("trunk") ? "main" : name;
      Map<String, String> inGit = new TreeMap<>();
      git(repository, "ls-tree", "-r", "--format=%(path) %(objectmode)", ref)
          .lines()
          .map(line -> line.split(" ", -1))
          .forEach(
              file -> inGit.put(file[0], file[1] + git(repository, "show", ref + ":" + file[0])));
      Map<String, String> inWeft = new TreeMap<>();
      for (var file : server.tree(APP, name).entrySet()) {
        inWeft.put(
            file.getKey(),
            Map.of(Mode.FILE, "100644", Mode.EXECUTABLE, "100755", Mode.SYMLINK, "120000")
                    .get(file.getValue().mode())
                + server.cat(file.getKey(), name, null));
      }
      assertThat(inGit).as(name).isEqualTo(inWeft);
    }
    assertThat(csscReads()).hasSizeGreaterThan(50);
  }

  private void randomCheckin(Random random, String on, String other, int step) throws IOException {
    Map<String, TreeEntry> tree = new TreeMap<>(server.tree(APP, on));
    String path = List.copyOf(tree.keySet()).get(random.nextInt(tree.size()));
    server.diverge(on, path);
    Edits edits = server.on(on);
    switch (random.nextInt(6)) {
      case 0 -> edits.move(path, "d" + step % 2 + "/m" + step);
      case 1 ->
          edits
              .remove(path)
              .write("n" + step, "target" + step, List.of(Mode.values()).get(step % 3));
      case 2 -> edits.write(path, "no newline " + step, List.of(Mode.values()).get(step % 3));
      default -> edits.write(path, "line\n" + step + "\n");
    }
    if (!other.equals(on) && random.nextBoolean()) {
      edits.merging(other);
      new TreeMap<>(server.tree(APP, other))
          .values().stream()
              .filter(
                  theirs ->
                      !tree.containsKey(theirs.path().value())
                          && tree.values().stream()
                              .noneMatch(ours -> ours.history() == theirs.history()))
              .limit(1)
              .forEach(theirs -> edits.bring(theirs.path().value(), other));
    }
    edits.commit();
  }

  private Path exported() throws IOException {
    Path root = Files.createTempDirectory(scratch, "export");
    for (var file : server.export(APP).entrySet()) {
      Path target = root.resolve(file.getKey().replaceFirst("\\*$", ""));
      Files.createDirectories(target.getParent());
      Files.writeString(target, file.getValue(), ISO_8859_1);
    }
    return root;
  }

  private Path toGit() throws IOException {
    Path repository = Files.createTempDirectory(scratch, "git");
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    assertThat(GitExport.writeExported(exported(), UserMap.EMPTY, stream)).isEmpty();
    git(repository, "init", "--bare", "-q");
    Command.of("git", "fast-import", "--quiet")
        .in(repository)
        .reading(stream.toByteArray())
        .succeed();
    git(repository, "fsck", "--strict");
    return repository;
  }

  private static String git(Path repository, String... words) {
    return Command.of(
            Stream.concat(Stream.of(Needs.program("git", "git")), Stream.of(words)).toArray())
        .in(repository)
        .succeed()
        .out();
  }

  /**
   * Every exported revision as CSSC gets it, by name and SID. A trunk file's default must be its
   * tip.
   */
  private Map<String, String> csscReads() throws IOException {
    Path root = exported();
    Map<String, String> read = new HashMap<>();
    try (Stream<Path> files = Files.walk(root)) {
      for (Path sFile :
          files.filter(file -> file.getFileName().toString().startsWith("s.")).toList()) {
        Command.of(Needs.cssc("val"), sFile).succeed();
        for (Delta delta : SFile.read(sFile).revisions()) {
          read.put(
              sFile.getFileName().toString().substring(2) + " " + delta.sid(),
              Command.of(Needs.cssc("get"), "-k", "-p", "-r" + delta.sid(), sFile).succeed().out());
        }
      }
    }
    for (String path : server.tree(APP).keySet()) {
      assertThat(
              Command.of(Needs.cssc("get"), "-k", "-p", root.resolve(TreeLayout.sFileOf(path)))
                  .succeed()
                  .out())
          .isEqualTo(server.cat(path, null));
    }
    return read;
  }

  private Folder folder(String after, int limit) {
    return server.read(
        tables -> {
          Position tip = tables.positions().resolve(null);
          return tables.tree(tip).folder(tip, null, after, limit);
        });
  }

  private List<String> blame(String name) throws IOException {
    try (Lease lease = server.objects.lease()) {
      ProjectPath path = new ProjectPath(name);
      StoredRevision revision = new Contents(server.database).find(APP, path, null, null);
      return Blamer.of(
              new RevisionGraph(
                  new ProjectReader(server.database, APP, FolderScope.ALL),
                  revision.part().history(),
                  lease),
              path,
              revision,
              lease)
          .runs()
          .stream()
          .flatMap(run -> Collections.nCopies(run.lines(), run.sid().toString()).stream())
          .toList();
    }
  }

  private List<Long> log(String at, String since) {
    return server
        .log
        .page(
            APP,
            new ChangesetLog.Range(0, Long.MAX_VALUE, true, 100),
            new ChangesetLog.Filter(null, at, since))
        .stream()
        .map(Changeset::number)
        .toList();
  }

  private String mergeBase() {
    return server
        .read(
            tables -> {
              Positions positions = tables.positions();
              return positions
                  .mergeBases(List.of(positions.resolve("trunk")), positions.resolve("fix"))
                  .getLast();
            })
        .pinned();
  }

  private void branch(String name, String at) {
    server.make(Ref.Kind.BRANCH, name, at);
  }

  private String sidAfter(String branch, String content) throws IOException {
    return server
        .on(branch)
        .write("a", content)
        .commit()
        .changes()
        .getFirst()
        .entry()
        .sid()
        .toString();
  }
}
