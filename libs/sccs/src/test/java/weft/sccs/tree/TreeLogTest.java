package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.Policies;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.scratch.Scratch;
import weft.scratch.Sequences;

class TreeLogTest {
  private static final String SHA = "ab".repeat(32);

  /** Version 1, as users have it on their discs. The digest is sha256sum's. */
  private static final String VERSION_1 =
      """
      weft-log 1
      sfile 1 1 "src/a.c" "src/SCCS/s.a.c"
      kept "SCCS/weft/attic/kept/SCCS/s.x" "junk"
      changeset 1 82fdee383d2a728fc0291e204774f9c4a91d442a40a323cba29f2721bd74f530
      \tbranch "trunk"
      \tauthor "user1"
      \ttime 2026-01-02T03:04:05Z
      \tcomment "two\\n\\"lines\\"\\x01"
      \tadd 1 1.1 755 %s 12 "src/a.c"
      end 1
      """
          .formatted(SHA);

  @Test
  void versionOneReadsAndIsWrittenWithOnlyItsVersionChanged() throws IOException {
    TreeLog log = read(VERSION_1);

    assertThat(log.changesets().iterator().next().comment()).isEqualTo("two\n\"lines\"\u0001");
    assertThat(write(log)).isEqualTo(VERSION_1.replace("weft-log 1", "weft-log 2"));
  }

  @Test
  void aLogAsAnEditorSavesItReadsTheSame() throws IOException {
    String saved = "\uFEFF" + VERSION_1.replace("\t", "    ").replace("\n", " \r\n\r\n");

    assertThat(read(saved)).isEqualTo(read(VERSION_1));
    assertThat(read(VERSION_1.strip())).isEqualTo(read(VERSION_1));
  }

  @Test
  void anyTextComesBack() throws IOException {
    Random random = new Random(2);
    int[] alphabet =
        "a \"\\\n\r\tx0\u0001\u007f\u00e9\uFEFF\u2028\uD83D\uDE00".codePoints().toArray();
    for (int round = 0; round < 300; round++) {
      String text =
          random
              .ints(random.nextInt(12), 0, alphabet.length)
              .mapToObj(i -> Character.toString(alphabet[i]))
              .collect(Collectors.joining());
      ProjectPath path = new ProjectPath("a" + text);
      var change =
          new Changeset.Change(
              Changeset.Kind.MOVE,
              new TreeEntry(path, 7, Sid.parse("1.2.3.4"), Mode.SYMLINK, SHA, 0, false),
              path);
      var link =
          new Changeset.Link(
              List.of(Changeset.LinkKind.values()).get(round % 3), new RefName("b/1"), 0);
      var heading = new Changeset.Heading(RefName.TRUNK, text, Instant.EPOCH, text, link);
      TreeLog log =
          new TreeLog(
              new TreeLog.Setup(
                  round % 2 == 0,
                  new Policies(
                      List.of("*.x", "!/a b"),
                      text,
                      List.of(RefName.TRUNK),
                      round % 3 == 0,
                      round % 5 == 0),
                  new TreeMap<>(Map.of(text, text))),
              List.of(new TreeLog.Part(7, 2, text, text)),
              List.of(new TreeLog.Kept(text, text)),
              List.of(ChangesetText.after(Changeset.NO_PARENT, 1, heading, List.of(change))));

      assertThat(read(write(log))).isEqualTo(log);
    }
  }

  @Test
  void aChangedChangesetIsNamed() {
    assertThatThrownBy(() -> read(VERSION_1.replace("user1", "user2")))
        .hasMessage("line 4: changeset 1 does not match its digest");
  }

  @Test
  void aLogThatIsCutAnywhereIsRefused() {
    for (int length = 0; length < VERSION_1.length() - 1; length++) {
      String cut = VERSION_1.substring(0, length);
      assertThatThrownBy(() -> read(cut), "cut at %d", length).isInstanceOf(IOException.class);
    }
  }

  @Test
  void aLaterVersionAndBareReturnsAreRefusedByName() {
    assertThatThrownBy(() -> read(VERSION_1.replace('\n', '\r'))).hasMessageContaining("CR alone");
    assertThatThrownBy(() -> read("weft-log 3\n"))
        .hasMessage("line 1: version 3 of the log needs a later release of Weft");
  }

  @Test
  void onlyADirectChildOfAnOutermostSccsFolderIsATrunkSFile() {
    assertThat(TreeLayout.pathOf("a/b/SCCS/s.s.c")).contains("a/b/s.c");
    assertThat(TreeLayout.sFileOf("a/b/s.c")).isEqualTo("a/b/SCCS/s.s.c");
    assertThat(
            Stream.of(
                "s.c",
                "SCCS/p.a",
                "SCCS/old/s.a",
                "SCCS/SCCS/s.a",
                "mySCCS/s.a",
                TreeLayout.keptInAttic("SCCS/s.x")))
        .allMatch(location -> TreeLayout.pathOf(location).isEmpty());
  }

  private static TreeLog read(String text) throws IOException {
    TreeLog log = TreeLog.read(new ByteArrayInputStream(text.getBytes(UTF_8)), Scratch.inMemory());
    return new TreeLog(
        log.setup(), log.parts(), log.kept(), Sequences.stream(log.changesets()).toList());
  }

  private static String write(TreeLog log) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    log.write(out);
    return out.toString(UTF_8);
  }
}
