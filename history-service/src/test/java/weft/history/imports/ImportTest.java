package weft.history.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static weft.history.checkin.Server.APP;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.history.checkin.Server;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.protocol.BundleWriter;
import weft.protocol.Problem;
import weft.protocol.history.ImportReport;
import weft.protocol.history.ImportReport.Note;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class ImportTest {
  private static final ProjectName COPY = new ProjectName("copy");
  private static final String ONE =
      sFile(delta("D 1.1 90/06/01 12:00:00 user1 1 0", "start"), "\1I 1\none\n\1E 1\n");

  /** 1.2 is dated before its parent, 1.3 is removed, and there is a branch. */
  private static final String TANGLED =
      sFile(
          delta("R 1.3 90/06/04 12:00:00 user1 4 2", "oops")
              + delta("D 1.1.1.1 90/06/03 12:00:00 user2 3 1", "side")
              + delta("D 1.2 90/05/01 12:00:00 user1 2 1", "more")
              + delta("D 1.1 90/06/01 12:00:30 user1 1 0", "start"),
          "\1I 1\none\n\1I 2\ntwo\n\1E 2\n\1I 3\nside\n\1E 3\n\1E 1\n");

  @Parameter Engine engine;
  private Server server;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    server = new Server(engine, scratch);
  }

  @Test
  void aMixedTreeKeepsItsHistoriesAndModesAndNamesItsJunk() throws IOException {
    ImportReport report =
        server.importTree(
            Map.of(
                "SCCS/s.top",
                ONE,
                "a/b/c/SCCS/s.deep*",
                ONE,
                "a/SCCS/s.x",
                "junk\n",
                "a/s.c",
                "int s;\n",
                "run*",
                "#!/bin/sh\n"));

    assertThat(server.tree(APP).values())
        .extracting(entry -> entry.path().value(), entry -> entry.mode() == Mode.EXECUTABLE)
        .containsExactlyInAnyOrder(
            tuple("top", false),
            tuple("a/b/c/deep", true),
            tuple("a/s.c", false),
            tuple("run", true));
    assertThat(report.unreadable())
        .singleElement()
        .matches(note -> note.file().equals("a/SCCS/s.x") && note.cause().contains("line 1"));
    assertThat(List.of(report.histories(), report.plainFiles())).containsExactly(2, 2);
    assertThat(server.export(APP))
        .containsEntry("SCCS/s.top", ONE)
        .containsEntry("a/b/c/SCCS/s.deep*", ONE)
        .containsEntry("SCCS/weft/attic/kept/a/SCCS/s.x", "junk\n");
  }

  @Test
  void oldDeltasAreGroupedInAnOrderThatEndsAtEachTip() throws IOException {
    ImportReport report = server.importTree(Map.of("SCCS/s.a", ONE, "SCCS/s.b", TANGLED));

    assertThat(server.changesets(APP).stream().map(ImportTest::summary))
        .containsExactly(
            "user1 start: ADD a 1.1, ADD b 1.1",
            "user1 more: EDIT b 1.2",
            "user2 side: ASIDE b 1.1.1.1");
    assertThat(server.cat("b", null) + server.cat("b", "1.1.1.1"))
        .isEqualTo("one\ntwo\none\nside\n");
    assertThat(report.oddities()).extracting(Note::file).containsOnly("SCCS/s.b");
    assertThat(server.checkIn(Map.of("b", "three\n")).changes().getFirst().entry().sid())
        .hasToString("1.3");
    assertThat(server.cat("b", "1.3")).isEqualTo("three\n");
  }

  @Test
  void oldDatesAreReadInTheGivenZone() throws IOException {
    server.importTree(APP, ZoneId.of("America/Los_Angeles"), Map.of("SCCS/s.a", ONE));

    assertThat(server.changesets(APP).getFirst().time()).isEqualTo("1990-06-01T19:00:00Z");
  }

  @Test
  void aReadOnlyWorkingFileIsDroppedOnlyIfGetCouldHaveMadeIt() throws IOException {
    String history =
        sFile(
            delta("D 1.1 90/06/01 12:00:00 user1 1 0", "start"),
            "\1I 1\nid = \"%M% %I%\";\ntext\n\1E 1\n");
    Map<String, String> tree =
        new TreeMap<>(
            Map.of(
                "copy", "id = \"copy 1.1\";\ntext\n",
                "edited", "id = \"edited 1.1\";\nwork\n",
                "beside", "version = \"beside 1.1\";\ntext\n"));
    List.copyOf(tree.keySet()).forEach(name -> tree.put("SCCS/s." + name, history));

    assertThat(importReadOnly(tree).oddities())
        .extracting(Note::file)
        .containsExactlyInAnyOrder("edited", "beside");
    assertThat(server.export(APP)).containsEntry("SCCS/weft/attic/kept/edited", tree.get("edited"));
  }

  @Test
  void filesWithKeywordsAreCountedAndLeftAsTheyAre() throws IOException {
    String script = "date +%Y%m%d%H%M%S\n";

    assertThat(
            server
                .importTree(
                    Map.of(
                        "stamp",
                        script,
                        "plain",
                        "100%\n",
                        "SCCS/s.a",
                        sFile(
                            delta("D 1.1 90/06/01 12:00:00 user1 1 0", "x"),
                            "\1I 1\n%W%\n\1E 1\n")))
                .keywordFiles())
        .isEqualTo(2);
    assertThat(server.cat("stamp", null)).isEqualTo(script);
  }

  @Test
  void nothingThatFitsNowhereElseIsDropped() throws IOException {
    ImportReport report =
        server.importTree(
            Map.of(
                "SCCS/s.a",
                ONE,
                "a",
                "edited\n",
                "SCCS/p.a",
                "1.1 1.2 user1\n",
                "SCCS/s.same",
                ONE,
                "same",
                "one\n",
                "SCCS/s.d",
                ONE,
                "d/SCCS/s.e",
                ONE,
                "SCCS/s...",
                ONE,
                "d/e/f",
                "below a history\n",
                "caf\uFFFD",
                "x"));

    assertThat(server.tree(APP)).containsOnlyKeys("a", "same", "d/e");
    assertThat(report.oddities())
        .extracting(Note::file)
        .containsExactlyInAnyOrder("a", "SCCS/p.a", "SCCS/s.d");
    assertThat(report.unreadable())
        .extracting(Note::file)
        .containsExactlyInAnyOrder("SCCS/s...", "d/e/f");
    assertThat(report.leftOut()).extracting(Note::file).containsExactly("caf\uFFFD");
    Map<String, String> exported = server.export(APP);
    assertThat(exported)
        .containsEntry("SCCS/weft/attic/kept/a", "edited\n")
        .containsEntry("SCCS/weft/attic/kept/d/e/f", "below a history\n");
    server.importTree(COPY, ZoneOffset.UTC, exported);
    assertThat(server.export(COPY)).isEqualTo(exported);
  }

  @Test
  void anExportImportsToTheSameChangesetsAndTheSameTreeInAnyZone() throws IOException {
    server.importTree(
        Map.of(
            "SCCS/s.a*",
            ONE,
            "SCCS/s.b",
            TANGLED,
            "SCCS/s.junk",
            "junk",
            "Case",
            "1\n",
            "case",
            "2\n",
            "odd \n\"name\\",
            ""));
    server.checkIn(Map.of("a", "binary\0", "new", "n\n"));
    server.checkIn(Map.of("a", "text again\n"));
    Map<String, String> exported = server.export(APP);

    ImportReport report = server.importTree(COPY, ZoneId.of("Asia/Tokyo"), exported);

    assertThat(exported).containsEntry("SCCS/weft/attic/1.1/s.a", ONE).containsKey("SCCS/s.a*");
    assertThat(report.unreadable()).isEmpty();
    assertThat(server.changesets(COPY)).isEqualTo(server.changesets(APP));
    assertThat(server.tree(COPY)).isEqualTo(server.tree(APP));
    assertThat(server.export(COPY)).isEqualTo(exported);
  }

  @Test
  void deltasAndFilesThatWereAddedToAnExportBecomeLaterChangesets() throws IOException {
    server.importTree(Map.of("SCCS/s.a", ONE));
    Map<String, String> tree = server.export(APP);
    tree.put("SCCS/s.a", TANGLED);
    tree.put("plain", "p\n");

    server.importTree(COPY, ZoneOffset.UTC, tree);

    assertThat(server.changesets(COPY).stream().map(ImportTest::summary))
        .containsExactly(
            "user1 start: ADD a 1.1",
            "user1 more: EDIT a 1.2",
            "user2 side: ASIDE a 1.1.1.1",
            "user1 Import plain files: ADD plain 1.1");
  }

  @Test
  void aTreeThatDoesNotBearOutItsLogIsRefusedWhole() throws IOException {
    server.importTree(Map.of("SCCS/s.a", ONE));
    Map<String, String> tree = server.export(APP);

    tree.put("SCCS/s.a", ONE.replace("one", "eno"));
    assertThatThrownBy(() -> server.importTree(COPY, ZoneOffset.UTC, tree))
        .hasMessage("revision 1.1 of a does not have the SHA-256 that changeset 1 records");
    tree.remove("SCCS/s.a");
    assertThatThrownBy(() -> server.importTree(COPY, ZoneOffset.UTC, tree))
        .hasMessage("SCCS/s.a is in SCCS/weft/log but not in the tree");
    assertThatThrownBy(() -> server.tree(COPY)).hasMessage("there is no project copy");
  }

  @Test
  void aPathOutsideTheTreeAndATakenNameAreRefused() throws IOException {
    assertThatThrownBy(() -> server.importTree(Map.of("../x", "")))
        .hasMessageContaining("not a plain path");
    assertThat(server.importTree(Map.of()).project().changeset()).isZero();
    assertThatThrownBy(() -> server.importTree(Map.of("x", "")))
        .hasMessage("the project app exists already");
  }

  @Test
  void aDryRunReportsWhatWillHappenAndStoresNothing() throws IOException {
    Map<String, String> live =
        Map.of(
            "SCCS/s.a",
            flagged(ONE, "\1f d 1.1\n\1f v /bin/check\n"),
            "a",
            "edited\n",
            "SCCS/p.a",
            "1.1 1.2 user9 90/06/02 12:00:00\n",
            "SCCS/s.b",
            TANGLED,
            ImportReport.LOGINS,
            "{\"users\": {\"user1\": \"user7\"}}");

    ImportReport report =
        server.importTree(new Importer.Request(APP, "user1", ZoneOffset.UTC, false, true), live);

    assertThatThrownBy(() -> server.tree(APP)).hasMessage("there is no project app");
    assertThat(report.oddities().toString())
        .contains("open edit (1.1 by user9)", "differs from revision 1.1", "its d flag");
    assertThat(report.commonOddities().toString()).contains("the server does not run");
    assertThat(report.authors())
        .containsExactly(new ImportReport.Author("user2", 1), new ImportReport.Author("user7", 3));
    assertThat(server.importTree(live)).isEqualTo(report);
    assertThat(server.changesets(APP))
        .extracting(Changeset::author)
        .containsExactly("user7", "user7", "user2");
  }

  @Test
  void aRepeatTakesNewDeltasAndFilesAlsoAfterARenameAndThenNothing() throws IOException {
    server.importTree(
        Map.of("SCCS/s.a", ONE, "SCCS/s.mine", ONE, "plain", "p\n", "SCCS/s.junk", "junk"));
    server.on("trunk").move("a", "moved").write("mine", "ahead\n").commit();
    Map<String, String> later =
        Map.of(
            "SCCS/s.a",
            flagged(TANGLED, "\1f l a\n"),
            "SCCS/s.mine",
            ONE,
            "plain",
            "p\n",
            "SCCS/s.new",
            ONE,
            "SCCS/s.junk",
            "junk");

    ImportReport report = repeat(later);

    assertThat(report.leftOut()).isEmpty();
    assertThat(report.revisions()).isEqualTo(3);
    assertThat(server.cat("moved", null) + server.cat("mine", null) + server.cat("new", null))
        .isEqualTo("one\ntwo\nahead\none\n");
    server.checkIn(Map.of("moved", "the old tree's lock does not hold here\n"));
    Map<String, String> before = server.export(APP);
    assertThat(repeat(later).changesets()).isZero();
    assertThat(server.export(APP)).isEqualTo(before);
  }

  @Test
  void aRepeatNeverReplacesWhatWasCheckedInNorPassesALock() throws IOException {
    server.importTree(Map.of("SCCS/s.a", ONE, "SCCS/s.b", ONE, "plain", "p\n"));
    server.checkIn(Map.of("a", "the server's 1.2\n"));

    assertThat(repeat(Map.of("SCCS/s.a", TANGLED, "plain", "other\n")).leftOut())
        .extracting(Note::file)
        .containsExactly("SCCS/s.a", "plain");
    assertThat(server.cat("a", null)).isEqualTo("the server's 1.2\n");
    assertThatThrownBy(() -> repeat(Map.of("unrelated", "")))
        .hasMessageContaining("no revision in common");
    server.sealer =
        seal -> {
          throw Problem.Kind.LOCKED.because(seal.targets().getFirst().path() + " is held");
        };
    assertThatThrownBy(() -> repeat(Map.of("SCCS/s.b", TANGLED))).hasMessage("b is held");
    assertThat(server.changesets(APP)).hasSize(3);
  }

  private ImportReport repeat(Map<String, String> files) throws IOException {
    return server.importTree(
        new Importer.Request(APP, "user1", ZoneOffset.UTC, true, false), files);
  }

  private static String flagged(String sFile, String flags) {
    String rest = sFile.substring(sFile.indexOf('\n') + 1).replace("\1U\n", "\1U\n" + flags);
    return "\1h%05d\n%s".formatted(rest.chars().sum() & 0xffff, rest);
  }

  private static String summary(Changeset changeset) {
    return changeset.author()
        + " "
        + changeset.comment()
        + ": "
        + changeset.changes().stream()
            .map(change -> change.kind() + " " + change.entry().path() + " " + change.entry().sid())
            .collect(Collectors.joining(", "));
  }

  private static String delta(String line, String comment) {
    return "\1s 00001/00000/00000\n\1d " + line + "\n\1c " + comment + "\n\1e\n";
  }

  private static String sFile(String table, String body) {
    String rest = table + "\1u\n\1U\n\1t\n\1T\n" + body;
    return "\1h%05d\n%s".formatted(rest.chars().sum() & 0xffff, rest);
  }

  private ImportReport importReadOnly(Map<String, String> files) throws IOException {
    ByteArrayOutputStream tar = new ByteArrayOutputStream();
    BundleWriter bundle = new BundleWriter(tar);
    for (Map.Entry<String, String> file : files.entrySet()) {
      byte[] bytes = file.getValue().getBytes(StandardCharsets.ISO_8859_1);
      bundle.add(file.getKey(), bytes.length, false, false, out -> out.write(bytes));
    }
    bundle.finish();
    return server
        .importer()
        .run(
            new Importer.Request(APP, "user1", ZoneOffset.UTC, false, false),
            new ByteArrayInputStream(tar.toByteArray()));
  }
}
