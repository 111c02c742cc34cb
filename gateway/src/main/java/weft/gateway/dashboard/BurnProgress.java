package weft.gateway.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.protocol.archive.AttemptId;
import weft.protocol.events.BurnEvent;

/**
 * One agent's latest progress, and the speed and buffer of its latest write. It is in no database.
 */
final class BurnProgress {
  private static final int MOST_SAMPLES = 200;
  private static final int WIDTH = 200;
  private static final int HEIGHT = 40;

  private final List<BurnEvent.Progress> samples = new ArrayList<>();
  private @Nullable AttemptId written;
  private @Nullable BurnEvent latest;

  synchronized void add(BurnEvent event) {
    latest = event;
    BurnEvent.Progress progress = event.progress();
    if (progress == null
        || progress.phase() != BurnEvent.Phase.WRITING
        || progress.bytesPerSecond() == 0
        || event.attempt().copy() == AttemptId.REMOTE) {
      return;
    }
    if (!event.attempt().equals(written)) {
      written = event.attempt();
      samples.clear();
    }
    // Of the samples in one stretch of the disc, that with the emptiest buffer tells most.
    if (samples.isEmpty() || stretchOf(samples.getLast()) != stretchOf(progress)) {
      samples.add(progress);
    } else if (progress.buffer() < samples.getLast().buffer()) {
      samples.set(samples.size() - 1, progress);
    }
  }

  /** While no event can come, the last one says nothing of now. */
  synchronized void forgetProgress() {
    latest = null;
  }

  synchronized Optional<BurnEvent.Progress> progress(Predicate<AttemptId> of) {
    return Optional.ofNullable(latest)
        .filter(event -> of.test(event.attempt()))
        .map(BurnEvent::progress);
  }

  synchronized List<Dashboard.Plot> plots() {
    if (samples.isEmpty()) {
      return List.of();
    }
    long fastest =
        samples.stream().mapToLong(BurnEvent.Progress::bytesPerSecond).max().orElseThrow();
    return List.of(
        new Dashboard.Plot(
            String.format(Locale.ROOT, "Speed, up to %.1f MB/s", fastest / 1e6),
            line(BurnEvent.Progress::bytesPerSecond, fastest)),
        new Dashboard.Plot(
            "Buffer, at least "
                + samples.stream().mapToInt(BurnEvent.Progress::buffer).min().orElseThrow()
                + "% full",
            line(BurnEvent.Progress::buffer, 100)));
  }

  /** Across the disc. The first sample stands for all before it. */
  private String line(ToLongFunction<BurnEvent.Progress> value, long top) {
    Function<BurnEvent.Progress, Long> height =
        sample -> HEIGHT - 2 - (HEIGHT - 4) * value.applyAsLong(sample) / top;
    return "0,"
        + height.apply(samples.getFirst())
        + samples.stream()
            .map(
                sample ->
                    " " + stretchOf(sample) * WIDTH / MOST_SAMPLES + "," + height.apply(sample))
            .collect(Collectors.joining());
  }

  private static long stretchOf(BurnEvent.Progress sample) {
    return MOST_SAMPLES * sample.done() / Math.max(1, sample.total());
  }
}
