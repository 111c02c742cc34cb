package weft.scsi.simulator;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import weft.scsi.command.Medium;
import weft.scsi.command.Transport;

/** What follows the file in a simulated recorder's name. */
public record SimulatorOptions(Optional<Medium> medium, Set<Long> badSectors) {
  /** Loads the disc that FILE holds, or a blank. */
  public Transport open(Path file) throws IOException {
    return new SimulatedRecorder(SimulatedDisc.load(file, this));
  }

  /** Throws {@link IllegalArgumentException} with a message for the user. */
  public static SimulatorOptions parse(String text) {
    Optional<Medium> medium = Optional.empty();
    Set<Long> badSectors = new TreeSet<>();
    for (String option : text.isEmpty() ? new String[0] : text.split(",", -1)) {
      String[] pair = option.split("=", 2);
      String value = pair.length == 2 ? pair[1].strip() : "";
      switch (pair[0].strip()) {
        case "media" -> medium = Optional.of(mediumNamed(value));
        case "bad-sector" -> badSectors.add(sectorNumber(value));
        default ->
            throw new IllegalArgumentException(
                "the simulated recorder has no option '%s'; it takes media= and bad-sector="
                    .formatted(pair[0]));
      }
    }
    return new SimulatorOptions(medium, Collections.unmodifiableSet(badSectors));
  }

  private static Medium mediumNamed(String name) {
    return Medium.named(name)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the simulated recorder has no medium '%s'; use dvd+r or cd-r"
                        .formatted(name)));
  }

  private static long sectorNumber(String text) {
    if (!text.matches("[0-9]{1,9}")) {
      throw new IllegalArgumentException("bad-sector takes a sector number, not '" + text + "'");
    }
    return Long.parseLong(text);
  }
}
