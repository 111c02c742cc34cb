package weft.archive.changelog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.archive.FakeHistories;
import weft.files.Parallel;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.archive.ChangelogEntry;
import weft.service.database.Database;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class ChangelogTest {
  private static final ProjectName APP = new ProjectName("app");

  @Parameter Engine engine;
  private final FakeHistories histories = new FakeHistories();
  private ChangelogStore store;
  private Changelog changelog;

  @BeforeEach
  void open(@TempDir Path scratch) {
    store = new ChangelogStore(Database.open(engine.newDatabase(scratch)));
    changelog = new Changelog(store, histories);
  }

  @Test
  void entriesAreNewestFirstInSccslogsFormUpToTheChangesetAskedFor() throws IOException {
    Stream.of("first", "second\nline", "later").forEach(comment -> histories.checkIn(APP, comment));
    changelog.catchUpAll();

    assertThat(text(2))
        .isEqualTo(
            """
        Wed Sep  2 23:06:25 2026 user1
        \t* a.c 1.2
        \t  second
        \t  line

        Wed Sep  2 23:06:25 2026 user1
        \t* a.c 1.1
        \t  first

        """);
  }

  @Test
  void aChangesetTooLargeForOneReplyIsWholeInTheTextAndInSearches() throws IOException {
    histories.commit(
        APP,
        RefName.TRUNK,
        "large",
        null,
        IntStream.range(0, 26_000)
            .mapToObj(n -> FakeHistories.change(Changeset.Kind.ADD, "file" + n + ".c", "1.1", null))
            .toArray(Changeset.Change[]::new));
    changelog.catchUp(APP);

    assertThat(text(1).lines().filter(line -> line.startsWith("\t* ")).toList())
        .isEqualTo(IntStream.range(0, 26_000).mapToObj(n -> "\t* file" + n + ".c 1.1").toList());
    assertThat(store.page(APP, "large FILE25999.c", 9, 9))
        .map(ChangelogEntry::fileCount)
        .containsExactly(26_000);
    assertThat(store.page(APP, "file26000.c", 9, 9)).isEmpty();
  }

  @Test
  void repeatedAndConcurrentEventsAddEachChangesetOnce() throws IOException {
    histories.checkIn(APP, "start");
    changelog.catchUp(APP);
    IntStream.range(0, 450).forEach(n -> histories.checkIn(APP, "change " + n));

    Parallel.forEach(List.of(1, 2, 3, 4), 4, _ -> changelog.catchUp(APP));

    assertThat(text(451).lines().filter(line -> line.startsWith("\t  ")))
        .hasSize(451)
        .doesNotHaveDuplicates();
  }

  @Test
  void aServerThatWasRestoredAndMovedOnGetsItsChangelogRebuilt() {
    Stream.of("kept", "lost").forEach(comment -> histories.checkIn(APP, comment));
    changelog.catchUp(APP);

    histories.loseLastCheckin(APP);
    changelog.catchUpAll();
    assertThat(comments()).containsExactly("kept");

    histories.checkIn(APP, "lost again");
    changelog.catchUpAll();
    histories.loseLastCheckin(APP);
    Stream.of("instead", "more").forEach(comment -> histories.checkIn(APP, comment));
    changelog.catchUpAll();
    assertThat(comments()).containsExactly("more", "instead", "kept");
  }

  @Test
  void aChangelogThatLacksAChangesetIsAnErrorNotAShorterText() {
    histories.checkIn(APP, "first");
    changelog.catchUp(APP);

    assertThatThrownBy(() -> text(2)).hasMessageContaining("does not hold changeset 2");
  }

  @Test
  void whatIsHereCanBeReadWhileHistoryServiceIsDown() {
    histories.checkIn(APP, "first");
    changelog.catchUp(APP);
    histories.goDown();

    assertThat(changelog.catchUpIfPossible(APP)).isEqualTo(1);
    assertThatThrownBy(() -> changelog.catchUpIfPossible(new ProjectName("other")))
        .hasMessage("down");
  }

  @Test
  void branchesTagsMovesAndDeletionsAreToldFromEdits() throws IOException {
    RefName fix = new RefName("fix");
    histories.commit(
        APP, fix, "start", new Changeset.Link(Changeset.LinkKind.BRANCH, RefName.TRUNK, 0));
    histories.commit(
        APP,
        fix,
        "tidy",
        null,
        FakeHistories.change(Changeset.Kind.MOVE, "b.c", "1.1", new ProjectPath("a.c")),
        FakeHistories.change(Changeset.Kind.DELETE, "c.c", "1.4", null));
    histories.commit(
        APP,
        RefName.TRUNK,
        "ship",
        new Changeset.Link(Changeset.LinkKind.TAG, new RefName("v1"), 2));
    changelog.catchUp(APP);

    assertThat(
            text(3)
                .replace("Wed Sep  2 23:06:25 2026 ", "")
                .lines()
                .filter(line -> !line.isEmpty()))
        .containsExactly(
            "user1 (tags changeset 2 as v1)",
            "\t  ship",
            "user1 on fix",
            "\t* b.c (moved from a.c) 1.1",
            "\t* c.c (deleted) 1.4",
            "\t  tidy",
            "user1 on fix (branches from trunk@0)",
            "\t  start");
  }

  @Test
  void aSearchNeedsEveryWordInAnyCaseAndHasNoWildcards() {
    Stream.of("\u00c4rger fixed", "100% done!", "it's a_b", "axb fixed")
        .forEach(comment -> histories.checkIn(APP, comment));
    changelog.catchUp(APP);

    assertThat(found("FIXED a\u0308rger")).containsExactly("\u00c4rger fixed");
    assertThat(found("%")).containsExactly("100% done!");
    assertThat(found("e!")).containsExactly("100% done!");
    assertThat(found("'s a_b")).isEqualTo(found("a_b")).containsExactly("it's a_b");
    assertThat(found(" USER1  a.c ")).hasSize(4);
    assertThat(found("user2")).isEmpty();
  }

  private List<String> comments() {
    return found("");
  }

  private List<String> found(String search) {
    return store.page(APP, search, Long.MAX_VALUE, 10).stream()
        .map(ChangelogEntry::comment)
        .toList();
  }

  private String text(long last) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    changelog.write(APP, last, out);
    return out.toString(UTF_8);
  }
}
