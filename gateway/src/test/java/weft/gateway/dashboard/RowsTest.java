package weft.gateway.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.protocol.ProjectName;
import weft.protocol.archive.Agent;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.ArchiveStatus;
import weft.protocol.archive.Recorder;
import weft.protocol.events.BurnEvent;
import weft.protocol.history.Project;

class RowsTest {
  private static final ProjectName APP = new ProjectName("app");
  private static final Duration DAY = Duration.ofHours(26);
  private static final ArchiveJob DISC =
      new ArchiveJob(
          UUID.randomUUID(),
          APP,
          5,
          "five",
          ArchiveJob.Trigger.SCHEDULE,
          ArchiveJob.State.VERIFIED,
          Instant.EPOCH,
          List.of());

  @ParameterizedTest
  @CsvSource({
    "5, five, All on disc",
    "6, six, 1 changeset not on disc",
    "8, eight, 3 changesets not on disc",
    "5, restored, Differs from its disc"
  })
  void aProjectIsSafeOnlyIfItsDiscHasItsDigest(long changeset, String digest, String words) {
    assertThat(
            Rows.project(
                    new Project(APP, changeset, digest),
                    new ArchiveStatus(APP, changeset, DISC, DISC),
                    Duration.ZERO,
                    DAY)
                .safety()
                .text())
        .isEqualTo(words);
  }

  @ParameterizedTest
  @CsvSource({
    "five, 99, good, ''",
    "six, 25, warn, 25 hours",
    "six, 27, bad, 27 hours",
    "six, 75, bad, 3 days"
  })
  void aChangeThatMissedItsNightTurnsTheProjectRed(
      String digest, int hours, String tone, String age) {
    Board.ProjectRow row =
        Rows.project(
            new Project(APP, 6, digest),
            new ArchiveStatus(APP, 6, DISC, DISC),
            Duration.ofHours(hours),
            DAY);

    assertThat(row.safety().tone()).isEqualTo(tone);
    assertThat(row.waiting()).isEqualTo(age);
  }

  @Test
  void aSilentAgentIsAnAlarmWhateverItLastSaid() {
    Agent agent =
        new Agent(
            "agent1",
            false,
            Instant.EPOCH,
            new Recorder("/dev/sg0", "model", false, "blank DVD+R", null),
            null);
    Board.AgentRow row = Rows.agent(agent, new BurnEvent.Progress(BurnEvent.Phase.WRITING, 1, 2));

    assertThat(row.state()).isEqualTo(new Board.Badge("bad", "Silent since 1970-01-01 00:00"));
    assertThat(row.progress()).isNull();
  }
}
