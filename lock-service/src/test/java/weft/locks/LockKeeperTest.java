package weft.locks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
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
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.CheckinOutcome.State;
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
  private LockStore store;
  private LockKeeper keeper;

  @BeforeEach
  void open(@TempDir Path scratch) {
    store = new LockStore(Database.open(engine.newDatabase(scratch)));
    keeper =
        new LockKeeper(
            store,
            new Checkins() {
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
    assertThatThrownBy(() -> keeper.release(APP, elsewhere, paths("a")))
        .hasMessageContaining("in one:/w");
    assertThat(keeper.release(APP, USER1, paths("a", "free"))).hasSize(1);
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
                  APP, holder("user" + n, "w"), n % 2 == 0 ? paths("a", "b") : paths("b", "a"))
              instanceof LockResult.Done) {
            winners.add("user" + n);
          }
        });

    assertThat(winners).hasSize(1);
    assertThat(locks()).containsExactly("a " + winners.getFirst(), "b " + winners.getFirst());
  }

  private void take(Holder holder, String... paths) {
    keeper.take(APP, holder, paths(paths));
  }

  private void seal(Holder holder, String... paths) {
    keeper.seal(new Seal(checkin, APP, holder.user(), holder.workspace(), paths(paths)));
  }

  private List<String> locks() {
    return keeper.list(APP).stream().map(lock -> lock.path() + " " + lock.user()).toList();
  }

  private static List<ProjectPath> paths(String... paths) {
    return Stream.of(paths).map(ProjectPath::new).toList();
  }

  private static Holder holder(String user, String label) {
    return new Holder(user, new WorkspaceId(UUID.randomUUID(), label));
  }
}
