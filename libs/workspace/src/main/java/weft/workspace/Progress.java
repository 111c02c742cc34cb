package weft.workspace;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.chunks.Meter;
import weft.model.ProjectPath;

/** What a workspace is sending or fetching now. Another thread may read it. */
public final class Progress {
  private volatile @Nullable Step step;

  /** What is done with the bytes. */
  public enum Kind {
    READING,
    SENDING,
    FETCHING
  }

  /** {@code file} is null for many small files at once. */
  public record Step(Kind kind, @Nullable ProjectPath file, Meter meter) {}

  public Meter begin(Kind kind, @Nullable ProjectPath file) {
    Meter meter = new Meter();
    step = new Step(kind, file, meter);
    return meter;
  }

  public Optional<Step> step() {
    return Optional.ofNullable(step);
  }
}
