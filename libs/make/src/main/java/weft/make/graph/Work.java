package weft.make.graph;

import java.util.List;
import java.util.Map;

/** What must be done to bring a target up to date, and why. */
public sealed interface Work {
  Node node();

  String reason();

  /**
   * Commands to run.
   *
   * @param outputs the files that they write, with the time that each had before
   * @param sources the files of its prerequisites, where state is kept
   * @param retrieves whether they are those of .SCCS_GET
   */
  record Run(
      Node node,
      String reason,
      List<Command> commands,
      String shell,
      Map<String, String> environment,
      Map<String, Long> outputs,
      List<String> sources,
      boolean retrieves)
      implements Work {}

  /** The built-in retrieval from SCCS. */
  record Get(Node node, String reason, String history, List<String> flags) implements Work {}
}
