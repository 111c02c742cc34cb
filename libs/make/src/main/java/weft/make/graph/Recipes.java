package weft.make.graph;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.make.makefile.MakeText;
import weft.make.makefile.Recipe;

/** Expands a recipe into the commands for one target. */
final class Recipes {
  private Recipes() {}

  static List<Command> expand(
      TargetGraph graph, Node node, Recipe recipe, List<Node> prerequisites, TargetScope scope)
      throws IOException {
    Map<String, String> moved = new HashMap<>();
    for (Node prerequisite : prerequisites) {
      if (!prerequisite.path.equals(prerequisite.name())) {
        moved.put(prerequisite.name(), prerequisite.path);
      }
    }
    if (!node.path.equals(node.name())) {
      moved.put(node.name(), node.path);
    }
    List<Command> commands = new ArrayList<>();
    for (Recipe.Line line : recipe.lines()) {
      String text = graph.makefile.expand(line.text(), scope, line.where());
      Command command =
          Command.of(
              line.text(),
              moved.isEmpty() ? text : withPaths(text, moved),
              line.where(),
              scope.takeUsedNewer(),
              graph.state() != null);
      if (!command.text().isEmpty()) {
        commands.add(command);
      }
    }
    return commands;
  }

  /** As in SunPro make, a word that names a file found along VPATH becomes that file's path. */
  private static String withPaths(String text, Map<String, String> moved) {
    StringBuilder out = new StringBuilder();
    for (int at = 0; at < text.length(); ) {
      int start = MakeText.skipBlanks(text, at);
      int end = MakeText.endOfWord(text, start);
      String word = text.substring(start, end);
      out.append(text, at, start).append(moved.getOrDefault(word, word));
      at = end;
    }
    return out.toString();
  }
}
