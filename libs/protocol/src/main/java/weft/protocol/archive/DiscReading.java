package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import weft.model.Plural;
import weft.protocol.Problem;

/**
 * One re-read of a disc.
 *
 * @param drive the recorder's model and device
 */
public record DiscReading(
    UUID id, Instant time, String agent, String drive, List<Finding> findings) {
  /**
   * Of one image on the disc.
   *
   * @param damaged unreadable or wrong sectors, with the {@code lost} ones that are past repair
   * @param parityLeft in the worst block, as a percentage
   * @param map a character for each stretch: {@code .} is sound, {@code r} can be repaired, {@code
   *     x} is lost
   */
  public record Finding(
      String volume, long sectors, long damaged, long lost, int parityLeft, String map) {
    public Finding {
      if (!map.matches("[.rx]{1,400}")) {
        throw Problem.Kind.INVALID.because(
            "a sector map has 1 to 400 of the characters ., r and x");
      }
    }
  }

  public long damaged() {
    return findings.stream().mapToLong(Finding::damaged).sum();
  }

  public long lost() {
    return findings.stream().mapToLong(Finding::lost).sum();
  }

  public int parityLeft() {
    return findings.stream().mapToInt(Finding::parityLeft).min().orElse(0);
  }

  /** As in "12 damaged sectors, with 80% of the parity left". */
  public String inWords() {
    return damaged() == 0
        ? "no errors"
        : Plural.count(damaged(), "damaged sector")
            + ", "
            + (lost() > 0
                ? "and " + lost() + " past repair"
                : "with " + parityLeft() + "% of the parity left");
  }
}
