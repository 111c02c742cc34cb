package weft.e2e.moving;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.files.Sha256;
import weft.testing.Command;
import weft.testing.Needs;

class GitImportTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void eachCommitOfARandomHistoryArrivesAndIsExportedWithItsTree() {
    for (int seed = 0; seed < Integer.getInteger("weft.histories", 4); seed++) {
      GitRepository git = GitRepository.init(scratch.resolve("random" + seed));
      git.command("fast-import", "--quiet")
          .reading(new RandomGitHistory(seed, 60).stream(60))
          .succeed();
      assertRoundTrip(git, "git-random" + seed);
    }
  }

  @Test
  void repeatedImportsFollowBranchesThatGrowAndAreRewritten() {
    for (int seed = 100; seed < 100 + Integer.getInteger("weft.histories", 4); seed++) {
      GitRepository git = GitRepository.init(scratch.resolve("repeated" + seed));
      RandomGitHistory history = new RandomGitHistory(seed, 60);
      String name = "git-repeated" + seed;
      for (int count : List.of(15, 30, 33, 60)) {
        git.command("fast-import", "--quiet", "--force").reading(history.stream(count)).succeed();
        weft("import", git.folder(), name).succeed();
        assertThat(GitRepository.filesOf(stack.project(name), "trunk"))
            .isEqualTo(GitRepository.filesOf(stack.project(name), git.run("rev-parse", "main")));
      }
      git.assertEachCommitIsIn(stack.project(name));
      assertThat(weft("import", git.folder(), name).succeed()).contains("There is nothing new");
      weft("audit", name).succeed();
    }
  }

  @Test
  @Tag("slow")
  void weftsOwnRepositoryArrivesAndIsExportedWithEachTree() {
    if (!Files.exists(Needs.root().resolve(".git"))) {
      Needs.skip("a checkout that is a git clone");
    }
    new GitRepository(scratch)
        .run("clone", "--quiet", "--bare", "--single-branch", Needs.root(), "own");
    assertRoundTrip(new GitRepository(scratch.resolve("own")), "git-own");
  }

  private void assertRoundTrip(GitRepository git, String name) {
    weft("import", git.folder(), name).succeed();
    git.assertEachCommitIsIn(stack.project(name));
    GitRepository again = GitRepository.init(scratch.resolve(name + "-again"));
    again
        .command("fast-import", "--quiet")
        .reading(stack.weft("export", name, "--git").succeed().bytes())
        .succeed();
    assertThat(again.trees()).isEqualTo(git.trees());
    weft("export", name, "--sccs", scratch.resolve(name + "-tree")).succeed();
    weft("import", scratch.resolve(name + "-tree"), name + "-restored").succeed();
    assertThat(stack.project(name + "-restored").head().digest())
        .isEqualTo(stack.project(name).head().digest());
  }

  @Test
  void aCloneKeepsAuthorsRenamesAndMergesSoThatWorkGoesOn() throws IOException {
    GitRepository git = GitRepository.init(scratch.resolve("origin"));
    String lines = "1\n2\n3\n4\n5\n6\n7\n8\n";
    String first = git.commit("old.c", lines);
    git.run("checkout", "--quiet", "-b", "release");
    git.commit("old.c", lines.replace("2", "fix"));
    git.run("checkout", "--quiet", "main");
    git.run("merge", "--quiet", "--no-ff", "release", "-m", "Merge the fix");
    git.run("mv", "old.c", "new.c");
    git.commit("new.c", lines.replace("2", "better fix"));
    git.run("tag", "-a", "v1", "-m", "The first release");
    git.run("checkout", "--quiet", "release");
    git.commit("old.c", lines.replace("2", "fix").replace("7", "second fix"));
    git.run("checkout", "--quiet", "main");
    git.run("clone", "--quiet", ".", scratch.resolve("clone"));
    Path users =
        Files.writeString(
            scratch.resolve("users"),
            "\uFEFFUser1@Example.org = user1\r\n(no author) = Nobody <nobody@example.org>\r\n");

    assertThat(weft("import", "clone", "git-clone", "--usermap", users).succeed())
        .contains("with 1 branch and 1 tag", "The trunk is main");

    Desk desk = new Desk(stack, "git-clone", scratch, "");
    assertThat(desk.run("log", "new.c")).contains("(from old.c)", "user1  trunk  was " + first);
    assertThat(desk.run("cat", "--project", "git-clone", "old.c", "--at", first.substring(0, 12)))
        .isEqualTo(lines);
    assertThat(desk.run("log", "--all")).contains("The first release");
    desk.run("merge", "release");
    assertThat(desk.files())
        .isEqualTo(Map.of("new.c", lines.replace("2", "better fix").replace("7", "second fix")));
  }

  @Test
  void aRepeatedImportPassesOverNoLockAndNoCheckin() throws IOException {
    GitRepository git = GitRepository.init(scratch.resolve("guarded"));
    git.commit("board", "\0one");
    git.run("branch", "side");
    weft("import", "guarded", "git-guarded").succeed();
    Desk desk = new Desk(stack, "git-guarded", scratch, "", "--at", "side");
    desk.run("edit", "board");
    git.commit("board", "\0two");
    git.run("branch", "--force", "side");
    assertThat(weft("import", "guarded", "git-guarded").fail())
        .contains("board is locked by admin");
    desk.run("unedit", "board");
    weft("import", "guarded", "git-guarded").succeed();

    desk.change("board", "\0ours", "In Weft");
    git.commit("board", "\0three");
    weft("import", "guarded", "git-guarded").succeed();
    git.run("branch", "--force", "side");
    assertThat(weft("import", "guarded", "git-guarded").fail())
        .contains("has changed that branch in Weft");
    GitRepository.init(scratch.resolve("other")).commit("board", "unrelated\n");
    assertThat(weft("import", "other", "git-guarded").fail())
        .contains("was not imported from this history");
  }

  @Test
  void lfsPointersBecomeTheirContentAndAMissingObjectIsNamed() throws IOException {
    Needs.program("git-lfs", "git-lfs");
    GitRepository git = GitRepository.init(scratch.resolve("lfs"));
    git.run("lfs", "install", "--local");
    git.run("lfs", "track", "*.bin");
    byte[] image = new byte[3 << 20];
    new Random(1).nextBytes(image);
    String text = new String(image, ISO_8859_1);
    String first = git.commit("image.bin", text);
    weft("import", "lfs", "git-lfs").succeed();
    git.commit("image.bin", text + "more");
    weft("import", "lfs", "git-lfs").succeed();
    assertThat(new Desk(stack, "git-lfs", scratch, "", "--at", first).read("image.bin"))
        .isEqualTo(text);
    assertThat(new Desk(stack, "git-lfs", scratch, "").read("image.bin")).isEqualTo(text + "more");
    assertThat(stack.project("git-lfs").size().stored()).isLessThan(4 << 20);

    String sha256 = Sha256.of(image);
    Files.delete(
        git.folder()
            .resolve(
                ".git/lfs/objects/%s/%s/%s"
                    .formatted(sha256.substring(0, 2), sha256.substring(2, 4), sha256)));
    String missing = "image.bin: its LFS object " + sha256 + " is missing";
    assertThat(weft("import", "lfs", "git-lost").fail()).contains(missing, "git lfs fetch --all");
    assertThat(weft("log", "--project", "git-lost").fail()).contains("there is no project");
    assertThat(weft("import", "lfs", "git-lost", "--keep-lfs-pointers").fail()).contains(missing);
    assertThat(weft("cat", "--project", "git-lost", "image.bin", "--at", first).succeed())
        .contains("oid sha256:" + sha256);
  }

  @Test
  void whatWeftCannotHoldIsListedByADryRunAndByTheReport() throws IOException {
    GitRepository git = GitRepository.init(scratch.resolve("odd"));
    git.commit("README", "one\n");
    git.commit("readme", "two\n");
    String last = git.commit(".weft/file", "reserved\n");
    git.run("update-index", "--add", "--cacheinfo", "160000," + last + ",vendor");
    git.run("commit", "--quiet", "-m", "Add a submodule");
    git.run("tag", "1");
    for (List<String> options : List.of(List.of("--dry-run"), List.<String>of())) {
      assertThat(stack.gateway().projects())
          .noneMatch(project -> project.name().value().equals("git-odd"));
      Call call =
          weft(Stream.concat(Stream.of("import", "odd", "git-odd"), options.stream()).toArray());
      assertThat(call.fail())
          .contains("vendor: it is a submodule", ".weft/file: the name .weft is reserved");
      assertThat(call.out()).contains("readme: its name clashes with README", "it is named tag-1");
    }
    assertThat(new Desk(stack, "git-odd", scratch, "").files())
        .containsOnlyKeys("README", "readme");
  }

  @Test
  void storageIsNeverTakenForWorkAndSFilesStayAnSccsImport() throws IOException {
    GitRepository git = GitRepository.init(scratch.resolve("tree/work"));
    git.commit("a", "one\n");
    git.commit("a", "two\n");
    git.run("clone", "--quiet", "--bare", ".", "../bare.git");
    git.run("clone", "--quiet", "--depth=1", "file://" + git.folder(), scratch.resolve("shallow"));
    assertThat(weft("import", "tree/bare.git", "git-none", "--from", "files").fail())
        .contains("no directory of files");
    assertThat(weft("import", "tree/bare.git/objects", "git-none").fail())
        .contains("is inside a git repository");
    assertThat(weft("import", "shallow", "git-none").fail()).contains("git fetch --unshallow");
    assertThat(weft("import", "tree", "git-files").fail())
        .contains("bare.git: it is a git repository");
    assertThat(GitRepository.filesOf(stack.project("git-files"), "trunk"))
        .containsOnlyKeys("work/a");
    Files.createDirectory(git.folder().resolve("SCCS"));
    Command.of(Needs.cssc("admin"), "-ia", "SCCS/s.a").in(git.folder()).succeed();
    assertThat(weft("import", "tree/work", "git-sccs").succeed()).contains("1 history");
  }

  @Test
  void aCloneFollowsItsOriginAfterAForcedPushAndEmptyCommitsAreExported() throws IOException {
    GitRepository git = GitRepository.init(scratch.resolve("pushed"));
    git.run("commit", "--quiet", "--allow-empty", "-m", "Nothing yet");
    git.commit("a", "one\n");
    git.commit("dropped", "two\n");
    git.run("clone", "--quiet", ".", scratch.resolve("fetched"));
    weft("import", "fetched", "git-forced").succeed();
    git.run("reset", "--quiet", "--hard", "HEAD~1");
    git.commit("z", "three\n");
    new GitRepository(scratch.resolve("fetched")).run("fetch", "--quiet");

    assertThat(weft("import", "fetched", "git-forced").succeed()).contains("as local/main");
    assertThat(new Desk(stack, "git-forced", scratch, "").files()).containsOnlyKeys("a", "z");
    assertThat(stack.weft("export", "git-forced", "--git").succeed().out()).contains("Nothing yet");
  }

  private Call weft(Object... arguments) {
    return Call.of(scratch, stack.environment(""), arguments);
  }
}
