package weft.make.graph;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.Location;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Rule;

/** What -P prints: each target that the goals lead to, with all that it depends on. */
public final class DependencyReport {
  private record Wanted(Prerequisite prerequisite, @Nullable Node by) {}

  private DependencyReport() {}

  public static String of(TargetGraph graph, List<String> goals) throws IOException {
    StringBuilder text = new StringBuilder();
    Deque<Wanted> waiting = new ArrayDeque<>();
    for (String goal : goals) {
      waiting.add(new Wanted(new Prerequisite(goal, Location.COMMAND_LINE), null));
    }
    Set<String> seen = new HashSet<>();
    while (!waiting.isEmpty()) {
      Wanted wanted = waiting.remove();
      if (!seen.add(wanted.prerequisite().name())) {
        continue;
      }
      Node node = graph.add(wanted.prerequisite(), wanted.by());
      List<Prerequisite> all = new ArrayList<>(node.prerequisites);
      all.addAll(node.hidden);
      Set<String> names = new LinkedHashSet<>();
      for (Prerequisite prerequisite : all) {
        if (!prerequisite.isWait()) {
          waiting.add(new Wanted(prerequisite, node));
          names.add(Names.escaped(prerequisite.name()));
        }
      }
      Rule rule = graph.makefile.rule(node.name());
      // Each :: rule is a node of its own, and gets its own line.
      if (!names.isEmpty() && (node.alternative || rule == null || !rule.isDoubleColon())) {
        text.append(Names.escaped(node.name()))
            .append(node.alternative ? ":: " : ": ")
            .append(String.join(" ", names))
            .append('\n');
      }
    }
    return text.toString();
  }
}
