package weft.protocol.archive;

import org.jspecify.annotations.Nullable;

/**
 * An agent's recorder.
 *
 * @param medium what is in it, in words: {@code blank DVD+R}, {@code no disc}
 * @param need what a person must do before it can burn; null if nothing
 */
public record Recorder(
    String device, String model, boolean simulated, String medium, @Nullable String need) {
  /** What tells this drive from another of the same agent. */
  public String identity() {
    return model + " at " + device;
  }
}
