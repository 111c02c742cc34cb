package weft.gateway.dashboard;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProblemException;
import weft.protocol.archive.Recorder;

/** What the dashboard shows, already in words. */
record Board(
    Panel<ProjectRow> projects,
    Panel<AgentRow> agents,
    Panel<ArchiveRow> archives,
    Panel<CheckinRow> checkins,
    Panel<LockRow> locks) {
  static final int MOST_LOCKS = 50;

  public boolean moreLocks() {
    return locks.rows().size() == MOST_LOCKS;
  }

  /** Rows; or, where {@code fault} is not empty, why there are none. */
  record Panel<T>(List<T> rows, String fault) {
    static <T> Panel<T> of(Supplier<List<T>> rows) {
      try {
        return new Panel<>(rows.get(), "");
      } catch (ProblemException e) {
        return new Panel<>(List.of(), e.problem().detail());
      }
    }
  }

  /** {@code tone} is a style: good, busy, warn, bad or quiet. */
  record Badge(String tone, String text) {}

  record Bar(String label, long percent) {}

  record DiscNote(String summary, boolean simulated, String location) {}

  record ProjectRow(
      String name, long changeset, Badge safety, String waiting, @Nullable DiscNote disc) {}

  record AgentRow(String name, Badge state, Recorder recorder, @Nullable Bar progress) {}

  record ArchiveRow(
      String id,
      String project,
      long changeset,
      String created,
      Badge state,
      @Nullable Bar progress,
      @Nullable DiscNote disc,
      List<String> remarks) {}

  record CheckinRow(
      String project, long number, String author, String time, String comment, int files) {}

  record LockRow(
      String project, String path, String user, String workspace, String since, boolean idle) {}
}
