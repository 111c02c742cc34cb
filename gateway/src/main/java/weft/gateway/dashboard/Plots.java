package weft.gateway.dashboard;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.gateway.layout.Wording;
import weft.model.Plural;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.history.Growth;

/** Small plots of how things have gone over time. */
final class Plots {
  private static final int WIDTH = 200;
  private static final int HEIGHT = 40;
  private static final DateTimeFormatter MONTH =
      DateTimeFormatter.ofPattern("MMM yyyy", Locale.ENGLISH).withZone(ZoneOffset.UTC);

  private Plots() {}

  /** Null for a project without files. */
  static Dashboard.@Nullable Plot of(Growth growth) {
    List<Growth.Point> points = growth.points();
    if (points.isEmpty()) {
      return null;
    }
    return new Dashboard.Plot(
        Wording.inBytes(points.getLast().bytes())
            + " in all revisions, since "
            + MONTH.format(points.getFirst().time()),
        line(points, point -> point.time().toEpochMilli(), Growth.Point::bytes));
  }

  /** The read-back after the burn found no error, and is the first point. */
  static Dashboard.Plot of(Disc disc) {
    List<DiscReading> readings = disc.readings().reversed();
    long most = readings.stream().mapToLong(DiscReading::damaged).max().orElse(0);
    return new Dashboard.Plot(
        (most == 0 ? "No errors" : "Up to " + Plural.count(most, "damaged sector"))
            + " in "
            + Plural.count(readings.size() + 1L, "reading"),
        line(
            IntStream.rangeClosed(0, readings.size()).boxed().toList(),
            n -> n,
            n -> n == 0 ? 0 : readings.get(n - 1).damaged()));
  }

  private static <T> String line(List<T> points, ToLongFunction<T> across, ToLongFunction<T> up) {
    long start = across.applyAsLong(points.getFirst());
    long span = across.applyAsLong(points.getLast()) - start;
    double top = Math.max(1, points.stream().mapToLong(up).max().orElseThrow());
    ToLongFunction<T> height =
        point -> Math.round(HEIGHT - 2 - (HEIGHT - 4) * (up.applyAsLong(point) / top));
    return points.stream()
            .map(
                point ->
                    (span == 0 ? 0 : (across.applyAsLong(point) - start) * WIDTH / span)
                        + ","
                        + height.applyAsLong(point))
            .collect(Collectors.joining(" "))
        + " "
        + WIDTH
        + ","
        + height.applyAsLong(points.getLast());
  }
}
