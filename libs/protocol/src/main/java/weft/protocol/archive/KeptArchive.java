package weft.protocol.archive;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An archive from which one project can be restored, up to that changeset.
 *
 * @param partial it lacks files that were damaged on the server
 * @param copies of its own volumes, and of those that it builds on
 */
public record KeptArchive(
    UUID archive, Instant created, long changeset, boolean partial, List<Copy> copies) {
  /** How many of the newest are shown beside a changeset. */
  public static final int SHOWN = 5;

  /**
   * One disc or remote copy.
   *
   * @param place a disc's shelf, if that is noted, or where a file is
   * @param elsewhere it would outlive the server's disk
   * @param checked when it was last read
   */
  public record Copy(
      String disc,
      String medium,
      @Nullable String place,
      boolean elsewhere,
      String state,
      Instant checked) {
    public static Copy of(Disc disc, boolean elsewhere) {
      return new Copy(
          disc.name(),
          (disc.simulated() ? "simulated " : "") + disc.medium(),
          disc.shelf() == null && (disc.simulated() || disc.inRemoteStore())
              ? disc.location()
              : disc.shelf(),
          elsewhere,
          disc.stateInWords(),
          disc.checked());
    }

    /** As in "DVD+R, good, at Safe 2". */
    public String inWords() {
      return medium
          + ", "
          + state
          + (place == null ? ", on no shelf yet" : ", at " + place)
          + (elsewhere ? "" : ", on this machine only");
    }
  }

  public static List<KeptArchive> holding(List<KeptArchive> archives, long changeset) {
    return archives.stream().filter(archive -> archive.changeset >= changeset).toList();
  }
}
