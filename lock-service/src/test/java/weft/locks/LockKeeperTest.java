package weft.locks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Parallel;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.FolderScope;
import weft.protocol.accounts.Rights;
import weft.protocol.history.CheckinOutcome.State;
import weft.protocol.locks.EditQuestion;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.LockTarget;
import weft.protocol.locks.Seal;
import weft.protocol.locks.WorkspaceId;
import weft.service.database.Database;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class LockKeeperTest {
  private static final ProjectName APP = new ProjectName("app");
  private static final Holder USER1 = holder("user1", "one:/w");
  private static final Holder USER2 = holder("user2", "two:/w");

  @Parameter Engine engine;
  private final Map<UUID, State> outcomes = new ConcurrentHashMap<>();
  private final UUID checkin = UUID.randomUUID();
  private Duration later = Duration.ZERO;
  private LockStore store;
  private LockKeeper keeper;

  @BeforeEach
  void open(@TempDir Path scratch) {
    store =
        new LockStore(Database.open(engine.newDatabase(scratch)), () -> Instant.now().plus(later));
    keeper =
        new LockKeeper(
            store,
            new HistoryQueries() {
              @Override
              public List<LockTarget> targets(EditQuestion question) {
                return question.paths().stream().map(LockKeeperTest::target).toList();
              }

              @Override
              public State peek(UUID id) {
                return outcomes.getOrDefault(id, State.UNDECIDED);
              }

              @Override
              public State settle(UUID id) {
                return outcomes.computeIfAbsent(id, _ -> State.ABORTED);
              }
            });
  }

  @Test
  void oneHeldFileAmongFiveMeansNoneIsTakenAndTheHolderIsNamed() {
    take(USER2, "c");

    assertThatThrownBy(() -> take(USER1, "a", "b", "c", "d", "e"))
        .hasMessageStartingWith("c is locked by user2 in two:/w since ");
    assertThat(locks()).containsExactly("c user2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"./a//caf\u00e9", "a/../a/caf\u00e9", "a/cafe\u0301"})
  void everySpellingOfAPathIsOneLock(String spelling) {
    take(USER1, "a/caf\u00e9");

    assertThatThrownBy(() -> take(USER2, spelling)).hasMessageContaining("locked by user1");
  }

  @Test
  void aLockBelongsToOneOfAUsersWorkspaces() {
    take(USER1, "a");
    take(USER1, "a", "a");
    Holder elsewhere = holder("user1", "laptop:/w");

    assertThatThrownBy(() -> take(elsewhere, "a")).hasMessageContaining("in one:/w");
    assertThatThrownBy(() -> keeper.release(elsewhere, paths("a")))
        .hasMessageContaining("in one:/w");
    assertThat(keeper.release(USER1, paths("a", "free"))).hasSize(1);
    assertThat(locks()).isEmpty();
  }

  @Test
  void aSealIsRefusedWholeWhileAnotherWorkspaceHoldsOnePath() {
    take(USER2, "b");

    assertThatThrownBy(() -> seal(USER1, "a", "b")).hasMessageContaining("b is locked by user2");
    assertThat(store.sealedBefore(Instant.now())).isEmpty();
  }

  @Test
  void meetingTheSealOfACommittedCheckinFreesItsLocks() {
    take(USER1, "a", "b");
    seal(USER1, "a", "b");
    outcomes.put(checkin, State.COMMITTED);

    take(USER2, "a");

    assertThat(locks()).containsExactly("a user2");
  }

  @Test
  void meetingTheSealOfALostCheckinAbortsItAndReturnsOnlyTheEditLocks() {
    take(USER1, "held");
    seal(USER1, "held", "new");

    take(USER2, "new");

    assertThat(outcomes).containsEntry(checkin, State.ABORTED);
    assertThat(locks()).containsExactly("held user1", "new user2");
  }

  @Test
  void aLateEventDoesNotFreeTheNextEdit() {
    take(USER1, "a");
    seal(USER1, "a");
    outcomes.put(checkin, State.COMMITTED);
    take(USER1, "a");

    store.committed(checkin);

    assertThat(locks()).containsExactly("a user1");
  }

  @Test
  void listingAndSweepingNeverAbortAYoungCheckin() {
    take(USER1, "a");
    seal(USER1, "a");
    seal(USER1, "a");

    keeper.sweep(Instant.EPOCH);
    assertThat(locks()).containsExactly("a user1");
    assertThat(outcomes).isEmpty();

    keeper.sweep(Instant.now());
    assertThat(outcomes).containsEntry(checkin, State.ABORTED);
  }

  @Test
  void ofManyWhoRaceForTwoFilesOneGetsBoth() throws IOException {
    List<String> winners = new CopyOnWriteArrayList<>();

    Parallel.forEach(
        IntStream.range(0, 8).boxed().toList(),
        8,
        n -> {
          if (store.take(
                  holder("user" + n, "w"), n % 2 == 0 ? targets("a", "b") : targets("b", "a"), null)
              instanceof LockResult.Done) {
            winners.add("user" + n);
          }
        });

    assertThat(winners).hasSize(1);
    assertThat(locks()).containsExactly("a " + winners.getFirst(), "b " + winners.getFirst());
  }

  @Test
  void aTakeoverIsOnRecordAndTheFormerHoldersCheckinIsRefusedWithTheReason() {
    take(USER1, "a");

    takeOver(USER2, "a", "free");
    takeOver(USER2, "a");

    assertThat(locks()).containsExactly("a user2", "free user2");
    assertThatThrownBy(() -> seal(USER1, "a"))
        .hasMessageEndingWith("it was taken from user1: away");
    assertThat(
            store.record(
                APP,
                new LockStore.RecordFilter(
                    FolderScope.ALL,
                    new ProjectPath("a"),
                    USER1.workspace().id(),
                    EndedLock.End.TAKEN),
                Long.MAX_VALUE,
                10))
        .extracting(EndedLock::takenBy)
        .containsExactly(new Lock.Takeover("user2", "away"));
  }

  @Test
  void aTakeoverThatMeetsACheckinEitherFollowsItsCommitOrAbortsIt() {
    take(USER1, "a", "b");
    seal(USER1, "a");
    takeOver(USER2, "a");
    assertThat(outcomes).containsEntry(checkin, State.ABORTED);

    outcomes.put(checkin, State.COMMITTED);
    seal(USER1, "b");
    takeOver(USER2, "b");
    keeper.release(USER2, paths("b"));

    assertThat(
            store
                .record(
                    APP,
                    new LockStore.RecordFilter(FolderScope.ALL, null, null, null),
                    Long.MAX_VALUE,
                    10)
                .reversed())
        .extracting(ended -> ended.lock().path() + " " + ended.lock().user() + " " + ended.end())
        .containsExactly("a user1 TAKEN", "b user1 CHECKED_IN", "b user2 RELEASED");
  }

  @Test
  void aFileThatCannotBeMergedIsLockedOnAllBranchesUnderAnyName() {
    Holder onRelease = new Holder(APP, new RefName("release"), "user2", USER2.workspace());
    take(USER1, "logo.png", "a");

    take(onRelease, "a");

    assertThatThrownBy(() -> take(onRelease, "logo.png")).hasMessageContaining("cannot be merged");
    assertThatThrownBy(() -> seal(onRelease, "moved/logo.png"))
        .hasMessageContaining("under another name, is locked by user1");
    assertThat(locks()).containsExactly("a user1", "a user2", "logo.png user1");
  }

  @Test
  void jointEditorsShareAFileButNobodyMovesItFromUnderThem() {
    take(USER1, "joint");
    take(USER2, "joint");
    LockRequest toMove = new LockRequest(USER1.workspace(), null, paths("joint"), true, null);

    assertThatThrownBy(() -> keeper.take(USER1, toMove, Rights.WRITER))
        .hasMessageContaining("locked by user2");
    assertThatThrownBy(
            () ->
                keeper.seal(
                    new Seal(
                        checkin,
                        APP,
                        RefName.TRUNK,
                        "user1",
                        USER1.workspace(),
                        List.of(targets("joint").getFirst().exclusively()))))
        .hasMessageContaining("locked by user2");
    seal(USER2, "joint");
    outcomes.put(checkin, State.COMMITTED);
    assertThat(locks()).containsExactly("joint user1");
    keeper.take(USER1, toMove, Rights.WRITER);
    assertThatThrownBy(() -> take(USER2, "joint")).hasMessageContaining("locked by user1");
  }

  @Test
  void aTakeoverAlsoEndsAnAbsentJointEditorsLock() {
    take(USER1, "joint");

    takeOver(USER2, "joint");

    assertThat(locks()).containsExactly("joint user2");
  }

  @Test
  void anIdleLockIsMarkedAndHoldsUntilItsHolderAsksAgain() {
    take(USER1, "a");
    later = LockTables.IDLE.plusHours(1);
    keeper.sweep(Instant.now().plus(later));

    assertThatThrownBy(() -> take(USER2, "a")).hasMessageEndingWith("and is idle");
    take(USER1, "a");
    assertThat(store.page(APP, FolderScope.ALL, 0, 10))
        .extracting(Lock::idle)
        .containsExactly(false);
  }

  private void take(Holder holder, String... paths) {
    keeper.take(
        holder,
        new LockRequest(holder.workspace(), holder.branch(), paths(paths), false, null),
        Rights.WRITER);
  }

  private void takeOver(Holder holder, String... paths) {
    keeper.take(
        holder,
        new LockRequest(holder.workspace(), holder.branch(), paths(paths), false, "away"),
        Rights.WRITER);
  }

  private void seal(Holder holder, String... paths) {
    keeper.seal(
        new Seal(checkin, APP, holder.branch(), holder.user(), holder.workspace(), targets(paths)));
  }

  private List<String> locks() {
    keeper.catchUp();
    return store.page(APP, FolderScope.ALL, 0, 100).stream()
        .map(lock -> lock.path() + " " + lock.user())
        .sorted()
        .toList();
  }

  private static List<LockTarget> targets(String... paths) {
    return paths(paths).stream().map(LockKeeperTest::target).toList();
  }

  /** As history-service would answer: a file is known by its name, and that tells its kind. */
  private static LockTarget target(ProjectPath path) {
    String name = path.composed().replaceFirst(".*/", "");
    Lock.Reach ofText = name.equals("joint") ? Lock.Reach.JOINT : Lock.Reach.EXCLUSIVE;
    return new LockTarget(
        path, name.hashCode(), name.endsWith(".png") ? Lock.Reach.ALL_BRANCHES : ofText);
  }

  private static List<ProjectPath> paths(String... paths) {
    return Stream.of(paths).map(ProjectPath::new).toList();
  }

  private static Holder holder(String user, String label) {
    return new Holder(APP, RefName.TRUNK, user, new WorkspaceId(UUID.randomUUID(), label));
  }
}
