package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.DiscReadme;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.BurnResult;
import weft.protocol.history.Project;
import weft.sccs.tree.Excerpt;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Scratch;
import weft.scratch.Sequences;
import weft.testing.Command;
import weft.testing.Needs;

/** The disaster drill of docs/recovery.md, and the discs' own README. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DrillTest {
  private static final int SECTOR = 2048;
  private static final int CAPACITY = 2048;

  @TempDir static Path scratch;

  private final Random random = new Random(6);
  private final List<List<Path>> nights = new ArrayList<>();
  private final Map<Long, Map<String, String>> treeAt = new TreeMap<>();
  private Map<String, String> workingFiles;
  private Project head;
  private String record;

  /** Works for six days on a stack of its own, takes the discs, and deletes the stack. */
  @BeforeAll
  void archiveSixNightsAndLoseTheServerRoom() throws IOException {
    Stack stack =
        Stack.own(
            scratch.resolve("home"),
            Map.of("WEFT_RECORDER", "sim-loader:discs,capacity=" + CAPACITY));
    try {
      Desk desk =
          stack.newProject(
              "drill",
              scratch,
              Map.of(
                  "kept", "kept\n", "doomed", "doomed\n", "src/old name", "1\n", "src/a.c", "a\n"));
      desk.run("plan", "set", "default", "--incremental", "--parity-disc");
      desk.create(
          "large",
          IntStream.range(0, 300_000)
              .mapToObj(_ -> Long.toString(random.nextLong(1L << 62, Long.MAX_VALUE)) + "\n")
              .collect(Collectors.joining()));
      night(stack, desk);
      desk.change("src/a.c", "a\nb\n", "Add a line");
      desk.run("tag", "v1");
      night(stack, desk);
      desk.run("mv", "src/old name", "new\\name");
      desk.run("checkin", "-m", "Rename");
      night(stack, desk);
      desk.run("branch", "stable");
      Desk onBranch = new Desk(stack, "drill", scratch, "", "--branch", "stable");
      onBranch.change("src/a.c", "fix\na\nb\n", "Fix it on the branch");
      night(stack, desk);
      desk.run("rm", "doomed");
      desk.run("checkin", "-m", "Delete");
      night(stack, desk);
      desk.run("merge", "stable");
      desk.run("checkin", "-m", "Merge");
      desk.change("new\\name", "1\n2\n", "Change it under its new name");
      night(stack, desk);
      workingFiles = desk.files();
      head = stack.project("drill").head();
      record = recordOf(desk);
    } finally {
      stack.kill(stack.parts());
    }
    Trees.delete(stack.home);
    assertThat(nights).map(List::size).containsExactly(4, 1, 1, 1, 1, 1);
  }

  @ParameterizedTest
  @CsvSource({"0,scattered", "1,run", "2,mixed"})
  void withOneDiscLostAndAllOthersDamagedEverythingComesBack(int lost, String damage)
      throws IOException {
    List<Object> discs = new ArrayList<>();
    for (Path disc : allDiscs()) {
      if (!disc.equals(nights.getFirst().get(lost))) {
        discs.add(
            damaged(disc, damage.equals("mixed") ? random.nextBoolean() : damage.equals("run")));
      }
    }
    Collections.shuffle(discs, random);
    Path restored = scratch.resolve("restored-" + damage);

    assertThat(restore(discs, "--to", restored).succeed())
        .contains(
            "of drill at changeset " + head.changeset(),
            "parity repaired",
            "The parity disc stood in for");

    assertThat(Listing.of(restored)).isEqualTo(treeAt.get(head.changeset()));
    Stack stack = Stack.shared();
    String name = "drill-" + damage;
    Call.of(scratch, stack.environment(""), "import", restored, name).succeed();
    Desk desk = new Desk(stack, name, scratch, "");
    assertThat(stack.project(name).head().digest()).isEqualTo(head.digest());
    assertThat(recordOf(desk)).isEqualTo(record);
    assertThat(desk.files()).isEqualTo(workingFiles);
    desk.run("audit", name);
  }

  @Test
  void withTwoDiscsOfTheSetLostTheirFilesAreNamed() throws IOException {
    List<Path> lost = nights.getFirst().subList(0, 2);

    String said =
        restore(
                allDiscs().stream().filter(disc -> !lost.contains(disc)).toList(),
                "--to",
                scratch.resolve("part"))
            .fail();

    assertThat(said)
        .contains(
            "SCCS/s.large: it is on",
            "missing: " + volumeOf(lost.get(0)) + ", " + volumeOf(lost.get(1)));
    assertThat(Listing.of(scratch.resolve("part")))
        .containsKey("src/SCCS/s.a.c")
        .doesNotContainKey("SCCS/s.large");
  }

  @Test
  void anEarlierChangesetIsRestoredAsItWasFromLaterDiscsAlone() throws IOException {
    Path newest = scratch.resolve("newest");
    restore(allDiscs(), "--to", newest).succeed();
    TreeLog log;
    try (InputStream in = Files.newInputStream(newest.resolve(TreeLayout.LOG))) {
      log = TreeLog.read(in, Scratch.inMemory());
    }
    for (long changeset : treeAt.keySet()) {
      Path cut = scratch.resolve("cut" + changeset);
      Path whole = scratch.resolve("whole" + changeset);
      Command.of("cp", "-a", newest, whole).succeed();
      new Excerpt(log, changeset, null, Scratch.inMemory()).write(whole, cut);
      assertThat(Listing.of(cut)).as("changeset %d", changeset).isEqualTo(treeAt.get(changeset));
    }

    assertThat(restore(allDiscs(), "--changeset", 3, "--to", scratch.resolve("third")).succeed())
        .contains("drill at changeset 3");
    Stack stack = Stack.shared();
    Call.of(scratch, stack.environment(""), "import", scratch.resolve("third"), "drill-third")
        .succeed();
    assertThat(stack.project("drill-third").head().digest())
        .isEqualTo(Sequences.stream(log.changesets()).toList().get(2).digest());
    assertThat(restore(allDiscs(), "--changeset", 99, "--to", scratch.resolve("never")).fail())
        .contains("none of these discs reaches changeset 99");
  }

  @Test
  void onePathNeedsOnlyItsOwnDiscsAndADeletedOneIsFound() throws IOException {
    assertThat(
            restore(nights.getLast(), "--path", "./src/", "--to", scratch.resolve("one")).succeed())
        .contains("Restored 1 file");
    assertThat(Listing.of(scratch.resolve("one"))).containsOnlyKeys("src/SCCS/s.a.c");
    assertThat(
            restore(allDiscs(), "--path", "doomed", "--to", scratch.resolve("deleted")).succeed())
        .containsPattern("SCCS/weft/attic/.*/s.doomed");
    assertThat(restore(allDiscs(), "--path", "nowhere", "--to", scratch.resolve("none")).fail())
        .contains("no changeset has a file at nowhere");
  }

  @Test
  void theCatalogueIsRebuiltFromTheDiscsInAnyOrder() throws IOException {
    Stack stack = Stack.shared();
    restore(allDiscs(), "--to", scratch.resolve("again")).succeed();
    Call.of(scratch, stack.environment(""), "import", scratch.resolve("again"), "drill").succeed();
    Desk desk = new Desk(stack, "drill", scratch, "");

    desk.run(
        Stream.concat(
                Stream.of("archive", "adopt"),
                allDiscs().reversed().stream().limit(allDiscs().size() - 1))
            .toArray());
    assertThat(desk.run("archive", "list", "drill")).contains("incomplete");
    assertThat(desk.call("archive", "status").out()).containsPattern("drill +on no copy");
    desk.run("archive", "adopt", "dev=sim:" + allDiscs().getFirst());

    assertThat(stack.gateway().archives().list(new ProjectName("drill"), 10).reversed())
        .allMatch(job -> job.state() == ArchiveJob.State.VERIFIED)
        .map(ArchiveJob::kind)
        .containsExactly(
            "full", "incremental", "incremental", "incremental", "incremental", "incremental");
    assertThat(desk.call("archive", "status").out()).containsPattern("drill +on this machine only");
    assertThat(desk.run("archive", "find", "drill", "large", "-n", "1"))
        .contains(nights.getFirst().stream().limit(3).map(DrillTest::volumeOf).toList());
  }

  @Test
  void theDiscsOwnReadmeGetsTheFilesBackWithoutWeft() throws IOException {
    DiscReadme readme = new DiscReadme(scratch);
    Path work = readme.restore(allDiscs());

    assertThat(Listing.of(work.resolve("restored/projects/drill")))
        .isEqualTo(treeAt.get(head.changeset()));
    assertThat(work.resolve("discs/" + volumeOf(allDiscs().getFirst()) + "/format/disc-format.md"))
        .hasSameTextualContentAs(Needs.root().resolve("docs/disc-format.md"));
    assertThat(readme.step(3)).contains("get -k -p SCCS/s.name");
    assertThat(workingFiles)
        .containsKeys("large", "new\\name")
        .doesNotContainKeys("doomed", "src/old name")
        .allSatisfy(
            (path, content) ->
                assertThat(
                        Command.of(Needs.cssc("get"), "-k", "-p", TreeLayout.sFileOf(path))
                            .in(work.resolve("restored/projects/drill"))
                            .succeed()
                            .out())
                    .isEqualTo(content));
  }

  private void night(Stack stack, Desk desk) throws IOException {
    desk.run("archive", "run", "--plan", "default", "--wait");
    List<Path> taken = new ArrayList<>();
    for (BurnResult result : stack.gateway().archives().list(null, 1).getFirst().results()) {
      Path disc = stack.home.resolve(result.written().location());
      assertThat(Files.size(disc)).isLessThanOrEqualTo(CAPACITY * SECTOR);
      taken.add(Files.copy(disc, scratch.resolve(disc.getFileName().toString())));
    }
    nights.add(taken);
    Path exported = scratch.resolve("exported" + nights.size());
    desk.run("export", "drill", "--sccs", exported);
    treeAt.put(stack.project("drill").head().changeset(), Listing.of(exported));
  }

  /** The changesets with their renames, the branches and the tags. */
  private static String recordOf(Desk desk) {
    return desk.run("log", "--all", "--json")
        + desk.run("branch", "--json")
        + desk.run("tag", "--json");
  }

  private List<Path> allDiscs() {
    return nights.stream().flatMap(List::stream).toList();
  }

  /** 15% in one run, or 5% scattered. */
  private Path damaged(Path disc, boolean inOneRun) throws IOException {
    byte[] image = Files.readAllBytes(disc);
    int sectors = image.length / SECTOR;
    int start = random.nextInt(sectors * 85 / 100);
    (inOneRun
            ? IntStream.range(start, start + Math.ceilDiv(sectors * 15, 100))
            : random.ints(0, sectors).distinct().limit(Math.ceilDiv(sectors * 5, 100)))
        .forEach(
            sector ->
                Arrays.fill(image, sector * SECTOR, (sector + 1) * SECTOR, (byte) (sector % 2)));
    return Files.write(Files.createTempFile(scratch, "damaged", ".iso"), image);
  }

  /** With no server in reach. */
  private static Call restore(List<?> discs, Object... options) {
    return Call.of(
        scratch,
        Map.of("WEFT_HOME", scratch.resolve("home").toString()),
        Stream.of(List.of("restore"), discs, List.of(options)).flatMap(List::stream).toArray());
  }

  private static String volumeOf(Path disc) {
    return disc.getFileName().toString().replace("a.iso", "");
  }
}
