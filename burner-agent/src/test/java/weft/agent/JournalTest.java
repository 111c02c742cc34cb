package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.UUID;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import weft.agent.Journal.Stage;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Image;
import weft.protocol.events.BurnEvent;
import weft.protocol.events.Event;
import weft.service.database.Database;
import weft.testing.servers.Engine;

class JournalTest {
  private static final AttemptId ID = new AttemptId(UUID.nameUUIDFromBytes(new byte[1]), 1, 1, 2);
  private static final Burn.Intent IMAGE =
      new Burn.Intent("1a", new Image("1", 0, 2_295_104, "cd".repeat(32), "ef"), null);
  private static final BurnEvent RESULT =
      new BurnEvent(
          Event.VERSION,
          ID,
          "agent1",
          null,
          new BurnResult(false, Instant.EPOCH, "it's 'é'\n", null));

  @TempDir Path dir;

  @ParameterizedTest
  @EnumSource(Engine.class)
  void eachStageOutlivesTheProcessAndARepeatedClaim(Engine engine) {
    String url = engine.newDatabase(dir);
    Journal journal = new Journal(Database.open(url));
    assertThat(journal.stageOf(ID)).isEmpty();

    journal.claimed(ID);
    assertThat(journal.stageOf(ID)).contains(new Stage.Claimed());

    journal.writing(ID, IMAGE, "/dev/sr0");
    journal.claimed(ID);
    assertThat(new Journal(Database.open(url)).stageOf(ID))
        .contains(new Stage.Writing(IMAGE, "/dev/sr0"));

    journal.finished(RESULT);
    journal.claimed(ID);
    assertThat(journal.stageOf(ID)).contains(new Stage.Finished(RESULT));
    assertThat(journal.stageOf(new AttemptId(ID.job(), 1, 1, 3))).isEmpty();
    assertThat(journal.stageOf(new AttemptId(ID.job(), 1, 2, 2))).isEmpty();
    assertThat(journal.stageOf(new AttemptId(ID.job(), 2, 1, 2))).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Engine.class)
  void aResultWaitsUntilItIsRecorded(Engine engine) {
    Journal journal = new Journal(Database.open(engine.newDatabase(dir)));
    journal.claimed(ID);
    assertThat(journal.unrecorded()).isEmpty();

    journal.finished(RESULT);
    assertThat(journal.unrecorded()).containsExactly(RESULT);

    journal.recorded(ID);
    assertThat(journal.unrecorded()).isEmpty();
  }
}
