package weft.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.files.Parallel;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.sccs.SFile;
import weft.sccs.tree.TreeLayout;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.RemoteProject;

/** The main job on all the real histories, judged by programs that we did not write. */
@Tag("slow")
class RealHistoriesTest {
  private static final String DAMAGED = "schily/sccs/tests/cssctests/SCCS/s.README_ORIGIN";

  @TempDir static Path scratch;
  private static Stack stack;
  private static Path histories;
  private static Command.Result imported;

  @BeforeAll
  static void importThem() {
    histories = Needs.histories(scratch);
    stack = Stack.shared();
    imported = stack.weft("import", histories, "real", "--timezone", "America/Los_Angeles").run();
  }

  @Test
  void importNamesTheOneDamagedFileAndWhatIsOddAndKeepsEveryByte(@TempDir Path own)
      throws IOException {
    assertThat(imported.status()).isEqualTo(1);
    assertThat(imported.err()).contains(DAMAGED + ": ", "46676", "1 file gave no history");
    assertThat(imported.out())
        .contains("1,364 histories", "blocks that overlap", "have SCCS keywords");

    stack.weft("export", "real", "--sccs", own).succeed();
    Map<String, String> original = Listing.of(histories);
    original.put("SCCS/weft/attic/kept/" + DAMAGED, original.remove(DAMAGED));
    assertThat(Listing.of(own).values()).containsAll(original.values());
    assertThat(Listing.of(own))
        .containsEntry(
            "SCCS/weft/attic/kept/" + DAMAGED, original.get("SCCS/weft/attic/kept/" + DAMAGED));
  }

  /**
   * CSSC is the judge here for what its plain {@code get -r} prints. The library's own test covers
   * the 1.0 deltas and BitKeeper's files, for which CSSC needs coaxing, and so stands in for those.
   */
  @Test
  void everyRevisionComesThroughTheGatewayWithTheBytesThatCsscGives() throws IOException {
    List<TreeEntry> revisions =
        stack
            .project("real")
            .log(null)
            .flatMap(changeset -> changeset.changes().stream())
            .map(Changeset.Change::entry)
            .filter(entry -> !entry.path().value().startsWith("schily/"))
            .toList();
    Map<TreeEntry, String> served = new LinkedHashMap<>();
    stack
        .project("real")
        .contents(
            revisions.stream().map(entry -> new RevisionId(entry.history(), entry.sid())).toList(),
            file ->
                served.put(
                    revisions.get(served.size()),
                    Sha256.copy(file.content(), OutputStream.nullOutputStream())));

    assertThat(served).hasSize(10_022);
    Path get = Needs.cssc("get");
    Parallel.forEach(
        revisions,
        2,
        entry -> {
          Path sFile = histories.resolve(TreeLayout.sFileOf(entry.path().value()));
          boolean coaxed =
              entry.path().value().startsWith("lmbench/") || entry.sid().toString().endsWith(".0");
          String expected =
              coaxed
                  ? SFile.read(sFile).fingerprints().get(entry.sid()).sha256()
                  : Sha256.of(
                      Command.of(get, "-s", "-k", "-p", "-r" + entry.sid(), sFile)
                          .succeed()
                          .bytes());
          assertThat(served.get(entry)).as("%s %s", entry.path(), entry.sid()).isEqualTo(expected);
        });
  }

  @Test
  void inTheMiddleOfAChangesetEachOfItsFilesIsWhatCsscGetsWithThatCutoff() {
    RemoteProject project = stack.project("real");
    DateTimeFormatter cutoff =
        DateTimeFormatter.ofPattern("yyMMddHHmmss").withZone(ZoneId.of("America/Los_Angeles"));
    List<Changeset> split =
        project
            .log(null)
            .filter(
                changeset ->
                    changeset.changes().size() > 3
                        && changeset.changes().stream()
                            .allMatch(change -> change.entry().path().value().startsWith("csrg/")))
            .filter(changeset -> project.position("trunk@" + changeset.time()).time() != null)
            .limit(8)
            .toList();

    assertThat(split).hasSize(8);
    for (Changeset changeset : split) {
      Map<ProjectPath, String> tree =
          project.tree("trunk@" + changeset.time()).entries().stream()
              .collect(Collectors.toMap(TreeEntry::path, TreeEntry::sha256));
      for (Changeset.Change change : changeset.changes()) {
        ProjectPath path = change.entry().path();
        byte[] classic =
            Command.of(
                    Needs.cssc("get"),
                    "-s",
                    "-k",
                    "-p",
                    "-c" + cutoff.format(changeset.time()),
                    histories.resolve(TreeLayout.sFileOf(path.value())))
                .run()
                .bytes();
        assertThat(tree.getOrDefault(path, Sha256.of(new byte[0])))
            .as("%s at %s", path, changeset.time())
            .isEqualTo(Sha256.of(classic));
      }
    }
  }

  @Test
  void aCheckinIsReadByCsscAndItsDiscAloneRebuildsTheProject(@TempDir Path own) throws IOException {
    assertThat(stack.weft("import", histories, "whole").run().status()).isEqualTo(1);
    Desk desk = new Desk(stack, "whole", own, "");
    List<String> changed = checkInOneFileOfEachOrigin(desk);
    Path exported = own.resolve("exported");
    desk.run("export", "whole", "--sccs", exported);
    for (String path : changed) {
      Path sFile = exported.resolve(TreeLayout.sFileOf(path));
      Command.of(Needs.cssc("val"), sFile).succeed();
      assertThat(Command.of(Needs.cssc("get"), "-k", "-p", sFile).succeed().bytes())
          .as(path)
          .asString(ISO_8859_1)
          .isEqualTo(desk.read(path));
    }

    desk.run("archive", "run", "whole", "--wait");
    Path image = stack.discs("whole").getFirst();
    Path extracted = own.resolve("extracted");
    Command.of(
            Needs.program("xorriso", "xorriso"),
            "-osirrox",
            "on",
            "-indev",
            image,
            "-extract",
            "/",
            extracted)
        .succeed();
    Command.of("chmod", "-R", "u+w", extracted).succeed();
    Command.of("sha256sum", "--quiet", "--strict", "-c", "SHA256SUMS").in(extracted).succeed();
    assertThat(Listing.of(extracted.resolve("projects/whole"))).isEqualTo(Listing.of(exported));
    assertThat(extracted.resolve("changelogs/whole.txt"))
        .hasContent(desk.run("changelog", "whole"));

    Path restored = own.resolve("restored");
    try {
      desk.run("down");
      assertThat(stack.parts()).allMatch(part -> stack.process(part).isEmpty());
      desk.run("restore", image, "--to", restored);
    } finally {
      desk.run("up");
    }
    assertThat(Listing.of(restored)).isEqualTo(Listing.of(exported));
    desk.run("import", restored, "rebuilt", "--timezone", "Asia/Tokyo");
    assertThat(desk.run("log", "--json", "--project", "rebuilt"))
        .isEqualTo(desk.run("log", "--json"));
    assertThat(stack.project("rebuilt").tree(null)).isEqualTo(stack.project("whole").tree(null));
  }

  private static List<String> checkInOneFileOfEachOrigin(Desk desk) throws IOException {
    Map<String, String> byOrigin = new TreeMap<>();
    stack
        .project("whole")
        .tree(null)
        .entries()
        .forEach(
            entry ->
                byOrigin.putIfAbsent(entry.path().value().split("/", 2)[0], entry.path().value()));
    assertThat(byOrigin).hasSize(6);
    desk.run(Stream.concat(Stream.of("edit"), byOrigin.values().stream()).toArray());
    for (String path : byOrigin.values()) {
      desk.write(path, "A new first line\n" + desk.read(path));
    }
    desk.run("checkin", "-m", "Two lines,\n\1and a control character");
    return List.copyOf(byOrigin.values());
  }
}
