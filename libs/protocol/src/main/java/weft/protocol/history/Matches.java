package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;

/**
 * A page of the lines that a search found. It may be empty although more follow.
 *
 * @param next set if the search goes on: ask again with this place, at the same position
 */
public record Matches(Position position, List<Line> lines, @Nullable Place next) {
  /** Lines count from 1. A text of over 2,000 characters is cut. */
  public record Line(ProjectPath path, int number, String text) {}

  /** How far a search has come. Line 0 stands for the whole file. */
  public record Place(ProjectPath path, int line) {}
}
