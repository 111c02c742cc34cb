package weft.service.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.model.ProjectName;
import weft.protocol.events.Event;
import weft.protocol.events.LocksChanged;
import weft.service.database.Database;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class OutboxTest {
  private static final LocksChanged EVENT =
      new LocksChanged(Event.VERSION, new ProjectName("app"), 1, 0);

  @Parameter Engine engine;
  private Database database;
  private final List<String> sent = new ArrayList<>();

  @BeforeEach
  void open(@TempDir Path scratch) {
    database = Database.open(engine.newDatabase(scratch));
  }

  @Test
  void aCommittedEventLeavesOnce() throws Exception {
    database.update(sql -> Outbox.add(sql, EVENT));

    assertThat(Outbox.relay(database, this::accept)).isEqualTo(1);
    assertThat(Outbox.relay(database, this::accept)).isZero();
    assertThat(sent)
        .containsExactly(
            "weft.locks app {\"version\":1,\"project\":\"app\",\"taken\":1,\"freed\":0}");
  }

  @Test
  void anEventOfATransactionThatFailedNeverLeaves() throws Exception {
    assertThatThrownBy(
            () ->
                database.update(
                    sql -> {
                      Outbox.add(sql, EVENT);
                      throw new IOException("refused");
                    }))
        .hasMessage("refused");

    assertThat(Outbox.relay(database, this::accept)).isZero();
  }

  @Test
  void anEventThatTheBrokerDidNotTakeIsKept() throws Exception {
    database.update(sql -> Outbox.add(sql, EVENT));

    assertThatThrownBy(
            () ->
                Outbox.relay(
                    database, _ -> CompletableFuture.failedFuture(new IOException("down"))))
        .hasRootCauseMessage("down");
    assertThat(Outbox.relay(database, this::accept)).isEqualTo(1);
  }

  private CompletableFuture<?> accept(Outbox.Waiting event) {
    sent.add(event.topic() + " " + event.key() + " " + event.payload());
    return CompletableFuture.completedFuture(true);
  }
}
