package weft.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import weft.cli.context.Quick;
import weft.protocol.Problem;

/** The options that name two points of a project's history. */
@Quick
public final class RangeOptions {
  @Option(
      names = "--from",
      paramLabel = "WHERE",
      description = "The start: a branch, a tag, a changeset's number or a date.")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "WHERE", description = "The end, spelt as for --from.")
  @Nullable String to;

  @Option(
      names = {"-r", "--range"},
      paramLabel = "FROM..TO",
      description = "Short for --from and --to. Either end may be left out.")
  List<String> range = new ArrayList<>();

  /**
   * As the user spelt them. {@code single} if one point was given with -r, which is then {@code
   * from}.
   */
  public record Ends(@Nullable String from, @Nullable String to, boolean single) {}

  public Ends ends() {
    if (range.isEmpty()) {
      return new Ends(from, to, false);
    }
    List<String> ends =
        range.stream().flatMap(text -> Stream.of(text.split("\\.\\.", -1))).toList();
    if (from != null || to != null || ends.size() > 2) {
      throw Problem.Kind.INVALID.because(
          "a range has two ends", "give --from and --to, or -r FROM..TO");
    }
    return new Ends(
        ends.getFirst().isEmpty() ? null : ends.getFirst(),
        ends.size() < 2 || ends.getLast().isEmpty() ? null : ends.getLast(),
        ends.size() == 1);
  }
}
