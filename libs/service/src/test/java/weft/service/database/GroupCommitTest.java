package weft.service.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.testing.servers.Engine;

class GroupCommitTest {
  private Jdbi jdbi;
  private GroupCommit writers;

  @BeforeEach
  void open(@TempDir Path scratch) {
    jdbi = Jdbi.create(Engine.SQLITE.newDatabase(scratch));
    jdbi.useHandle(
        sql ->
            sql.execute(
                "create table t (n integer primary key, parent integer references t (n) deferrable initially deferred)"));
    writers = new GroupCommit(jdbi, Long.MAX_VALUE);
  }

  @Test
  void aGroupIsAnsweredOnlyAfterItsOneCommitAndAMemberFailsAlone() throws Exception {
    CompletableFuture<Boolean> inside = new CompletableFuture<>();
    CompletableFuture<Boolean> go = new CompletableFuture<>();
    List<Future<?>> answers =
        group(
            List.of(
                sql -> add(sql, 1),
                sql -> refuse(sql, 2),
                sql -> inside.complete(true) && go.join() && add(sql, 3)));

    inside.join();
    assertThat(stored()).isEmpty();
    assertThat(answers).noneMatch(Future::isDone);
    go.complete(true);

    answers.getFirst().get();
    assertThat(stored()).containsExactly(1, 3);
    assertThatThrownBy(answers.get(1)::get).hasCauseInstanceOf(IOException.class);
    answers.getLast().get();
  }

  @Test
  void aFirstMemberThatFailsTakesNobodyWithIt() throws Exception {
    List<Future<?>> answers = group(List.of(sql -> refuse(sql, 1), sql -> add(sql, 2)));

    assertThatThrownBy(answers.getFirst()::get).hasCauseInstanceOf(IOException.class);
    answers.getLast().get();
    assertThat(stored()).containsExactly(2);
  }

  @Test
  void aCommitThatFailsFailsEveryMember() {
    assertAllFail(sql -> sql.execute("insert into t values (2, 99)"));
  }

  @Test
  void soDoesARollbackThatSqliteMakesByItself() {
    assertAllFail(sql -> sql.execute("insert or rollback into t values (1, null)"));
  }

  @Test
  void aTransactionSeesItsOwnWritesThroughNestedCalls() {
    Database database = new Database(jdbi, true, Flyway.configure());

    assertThatThrownBy(
            () ->
                database.update(
                    _ -> {
                      database.update(sql -> add(sql, 1));
                      assertThat(
                              database.<List<Integer>, RuntimeException>read(GroupCommitTest::rows))
                          .containsExactly(1);
                      throw new IOException();
                    }))
        .isInstanceOf(IOException.class);
    assertThat(stored()).isEmpty();
  }

  private void assertAllFail(HandleCallback<?, Exception> second) {
    for (Future<?> answer : group(List.of(sql -> add(sql, 1), second))) {
      assertThatThrownBy(answer::get).hasMessageContaining("not committed");
    }
    writers.run(sql -> add(sql, 3));
    assertThat(stored()).containsExactly(3);
  }

  /** The first holds the turn until the others stand in line, in this order. */
  private List<Future<?>> group(List<HandleCallback<?, Exception>> members) {
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    CompletableFuture<Boolean> queued = new CompletableFuture<>();
    List<Future<?>> answers = new ArrayList<>();
    answers.add(
        start(
            sql -> {
              begun.complete(true);
              queued.join();
              return members.getFirst().withHandle(sql);
            }));
    begun.join();
    for (int n = 1; n < members.size(); n++) {
      answers.add(start(members.get(n)));
      while (writers.waiting() < n) {
        LockSupport.parkNanos(1_000_000);
      }
    }
    queued.complete(true);
    return answers;
  }

  private <R> Future<R> start(HandleCallback<R, Exception> member) {
    FutureTask<R> answer = new FutureTask<>(() -> writers.run(member));
    Thread.ofPlatform().start(answer);
    return answer;
  }

  private static boolean add(Handle sql, int n) {
    return sql.execute("insert into t (n) values (?)", n) == 1;
  }

  private static boolean refuse(Handle sql, int n) throws IOException {
    add(sql, n);
    throw new IOException("refused");
  }

  private List<Integer> stored() {
    return jdbi.withHandle(GroupCommitTest::rows);
  }

  private static List<Integer> rows(Handle sql) {
    return sql.select("select n from t order by n").mapTo(Integer.class).list();
  }
}
