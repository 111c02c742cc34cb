package weft.gateway.dashboard;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.gateway.operations.PartsDown;
import weft.protocol.ProblemException;
import weft.protocol.archive.Recorder;

/**
 * What the dashboard shows, already in words. {@code discPages} is whether the viewer may open
 * those.
 */
record Dashboard(
    Badge verdict,
    List<PartsDown.Part> down,
    Panel<ProjectRow> projects,
    Panel<NeedRow> needs,
    Panel<AgentRow> agents,
    Panel<Calendar.Week> weeks,
    Panel<ArchiveRow> archives,
    Panel<CheckinRow> checkins,
    Panel<LockRow> locks,
    boolean discPages,
    boolean mayImport) {
  static final int MOST_LOCKS = 50;

  public boolean isEmptyServer() {
    return mayImport && projects.fault.isEmpty() && projects.rows.isEmpty();
  }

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

    <R> Panel<R> flatMap(Function<T, List<R>> part) {
      return new Panel<>(rows.stream().flatMap(row -> part.apply(row).stream()).toList(), fault);
    }
  }

  /** {@code tone} is a style: good, busy, warn, bad or quiet. */
  record Badge(String tone, String text) {}

  record Bar(String label, long percent) {}

  /** {@code more} counts the discs that are not listed. */
  record DiscNote(String summary, boolean simulated, List<String> discs, int more) {}

  record ProjectRow(
      String name,
      long changeset,
      Badge safety,
      String detail,
      String waiting,
      @Nullable DiscNote disc,
      @Nullable Plot growth,
      List<Button> buttons) {}

  /** {@code command} is the part of the way out that can be typed. */
  record NeedRow(
      Badge kind, Cause cause, String action, String command, String disc, List<Button> buttons) {}

  /** {@code points} are those of an SVG line in a box of 200 by 40. */
  record Plot(String caption, String points) {}

  record AgentRow(
      String name,
      Badge state,
      String heard,
      Recorder recorder,
      @Nullable String remote,
      @Nullable Bar progress,
      List<Plot> plots,
      List<Button> buttons) {}

  record ArchiveRow(
      String id,
      String projects,
      String kind,
      String created,
      Badge state,
      @Nullable Bar progress,
      @Nullable DiscNote disc,
      List<Cause> remarks,
      List<Button> buttons) {}

  record CheckinRow(
      String project, long number, String author, String time, String comment, int files) {}

  record LockRow(
      String project, String path, String user, String workspace, String since, boolean idle) {}
}
