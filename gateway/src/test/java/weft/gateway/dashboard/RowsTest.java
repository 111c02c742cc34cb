package weft.gateway.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.model.ProjectName;
import weft.protocol.archive.Agent;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Recorder;
import weft.protocol.events.BurnEvent;

class RowsTest {
  private static final Instant NOW = Instant.parse("2027-01-09T12:00:00Z");
  private static final Overview.OnDisc FIVE =
      new Overview.OnDisc(UUID.randomUUID(), 5, Instant.EPOCH, List.of("1a"), false);

  @ParameterizedTest
  @CsvSource({
    "5, -1, false, Safe, '', ''",
    "6, 25, false, On no copy, 1 changeset on no copy, 25 hours",
    "8, 75, true, 'On no copy, overdue', 3 changesets on no copy, 3 days",
    "5, 0, false, On no copy, Differs from its copies, Under 2 minutes"
  })
  void aProjectHasOneAnswerAndTheAgeOfItsOldestChange(
      long changeset, int hours, boolean overdue, String answer, String detail, String age) {
    Dashboard.ProjectRow row =
        Rows.project(
            new Overview.Safety(
                new ProjectName("app"),
                changeset,
                hours < 0,
                hours < 0 ? Overview.Protection.SAFE : Overview.Protection.NO_COPY,
                hours < 0 ? null : NOW.minus(Duration.ofHours(hours)),
                overdue,
                false,
                FIVE),
            null,
            List.of(),
            NOW);

    assertThat(List.of(row.safety().text(), row.detail(), row.waiting()))
        .containsExactly(answer, detail, age);
  }

  @Test
  void aSilentAgentIsAnAlarmWhateverItLastSaid() {
    Agent agent =
        new Agent(
            "agent1",
            false,
            Instant.EPOCH,
            new Recorder("/dev/sg0", "model", false, "blank DVD+R", null),
            null,
            null,
            null,
            null);

    Dashboard.AgentRow row = Rows.agent(agent, traceOf(IntStream.of(1)), List.of(), NOW);

    assertThat(row.state()).isEqualTo(new Dashboard.Badge("bad", "Offline"));
    assertThat(row.heard()).isEqualTo("1970-01-01 00:00 UTC");
    assertThat(row.progress()).isNull();
  }

  @Test
  void aLongWriteKeepsFewSamplesAndItsEmptiestBuffer() {
    List<Dashboard.Plot> plots = traceOf(IntStream.rangeClosed(1, 10_000)).plots();

    assertThat(plots)
        .map(Dashboard.Plot::caption)
        .containsExactly("Speed, up to 5.0 MB/s", "Buffer, at least 7% full");
    assertThat(plots.getLast().points().split(" ", -1))
        .hasSize(202)
        .startsWith("0,2")
        .endsWith("200,2")
        .contains("86,36");
  }

  private static BurnProgress traceOf(IntStream done) {
    BurnProgress trace = new BurnProgress();
    done.forEach(
        bytes ->
            trace.add(
                new BurnEvent(
                    1,
                    new AttemptId(FIVE.archive(), 1, 1, 1),
                    "agent1",
                    new BurnEvent.Progress(
                        BurnEvent.Phase.WRITING, bytes, 10_000, 5_000_000, bytes == 4321 ? 7 : 100),
                    null)));
    return trace;
  }
}
