package weft.protocol.history;

import java.util.List;
import weft.protocol.Limits;
import weft.protocol.Problem;

/** Some files of an s-file tree, by their places in it. */
public record Locations(List<String> locations) {
  public Locations {
    if (locations.isEmpty() || locations.size() > Limits.PAGE) {
      throw Problem.Kind.INVALID.because("a request names 1 to " + Limits.PAGE + " locations");
    }
  }
}
