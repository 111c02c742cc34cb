package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.Texts;

/**
 * A disc in the catalogue.
 *
 * @param location where it was written or found
 * @param shelf where an operator has put it
 * @param needed a retained manifest names it, or another disc of its set
 * @param checked when it was last read
 * @param due it should be read again now
 * @param missing it is a file, which its agent no longer finds
 * @param readings the latest re-reads, newest first
 */
public record Disc(
    String name,
    String medium,
    boolean simulated,
    String location,
    @Nullable String shelf,
    Condition condition,
    boolean appendable,
    boolean needed,
    @Nullable Instant retired,
    Instant written,
    Instant checked,
    boolean due,
    boolean missing,
    List<Image> images,
    List<DiscReading> readings) {
  /** What its readings say of it. */
  public enum Condition {
    GOOD,
    /** One drive found errors, which may be the drive's. */
    SUSPECT,
    /** Two drives found errors, and its parity repairs them. */
    WORN,
    /** Two drives found it past repair. */
    DAMAGED,
    /** An operator says that it is gone. */
    LOST
  }

  /** Where a disc is kept. */
  public record Shelf(String shelf) {
    public Shelf {
      Texts.require("the shelf", shelf, 200);
    }
  }

  /** Its name, and where to find it. */
  public String withPlace() {
    return name
        + (shelf != null
            ? " (" + shelf + ")"
            : simulated || inRemoteStore() ? " (" + location + ")" : "");
  }

  public boolean inRemoteStore() {
    return medium.equals(BurnResult.Written.REMOTE_COPY);
  }

  /** Its other sessions may be other projects'. */
  public Disc showingOnly(List<String> volumes) {
    return new Disc(
        name,
        medium,
        simulated,
        location,
        shelf,
        condition,
        appendable,
        needed,
        retired,
        written,
        checked,
        due,
        missing,
        images.stream().filter(image -> volumes.contains(image.volume())).toList(),
        readings.stream()
            .map(
                reading ->
                    new DiscReading(
                        reading.id(),
                        reading.time(),
                        reading.agent(),
                        reading.drive(),
                        reading.findings().stream()
                            .filter(finding -> volumes.contains(finding.volume()))
                            .toList()))
            .toList());
  }

  public String stateInWords() {
    return retired != null
        ? "retired"
        : (missing ? "missing" : condition.name().toLowerCase(Locale.ROOT))
            + (appendable ? ", open" : "")
            + (due ? ", due" : "")
            + (needed ? "" : ", not needed");
  }

  public static void requireName(String name) {
    if (!name.matches("[0-9][-0-9A-Za-z]{0,59}")) {
      throw Problem.Kind.INVALID.because(
          "'" + name + "' is not the name of a disc", ServerReason.NO_SUCH_DISC);
    }
  }
}
