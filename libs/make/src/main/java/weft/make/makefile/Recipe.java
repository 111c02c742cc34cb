package weft.make.makefile;

import java.util.List;

/** The commands of a rule, not yet expanded. */
public record Recipe(List<Line> lines, Location where) {
  public record Line(String text, Location where) {}
}
