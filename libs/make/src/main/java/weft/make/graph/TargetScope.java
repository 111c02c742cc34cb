package weft.make.graph;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.Dialect;
import weft.make.makefile.Macro;
import weft.make.makefile.MacroScope;
import weft.make.makefile.Names;

/** The internal and conditional macros of one target. */
final class TargetScope implements MacroScope {
  private final TargetGraph graph;
  private final Node node;
  private final List<Node> prerequisites;
  private final List<Node> newer;
  private boolean usedNewer;

  TargetScope(TargetGraph graph, Node node, List<Node> prerequisites, List<Node> newer) {
    this.graph = graph;
    this.node = node;
    this.prerequisites = prerequisites;
    this.newer = newer;
  }

  static TargetScope beforePrerequisites(TargetGraph graph, Node node) {
    return new TargetScope(graph, node, List.of(), List.of());
  }

  @Override
  public Map<String, Macro> conditionals() {
    return node.conditionals;
  }

  @Override
  public @Nullable String internal(char name) throws IOException {
    usedNewer |= name == '?';
    return switch (name) {
      case '@' -> Names.file(node.path);
      case '%' -> Names.isMember(node.name()) ? Names.member(graph.byMember(node.name())) : "";
      case '<' -> source();
      case '*' -> stem();
      case '?' -> paths(new LinkedHashSet<>(newer));
      case '^' ->
          node.name().equals(TargetGraph.INCLUDE_FAILED)
              ? graph.missingInclude()
              : paths(new LinkedHashSet<>(prerequisites));
      case '+' -> paths(prerequisites);
      default -> null;
    };
  }

  /** Whether {@code $?} was expanded since this was last asked. */
  boolean takeUsedNewer() {
    boolean used = usedNewer;
    usedNewer = false;
    return used;
  }

  private static String paths(Collection<Node> nodes) {
    List<String> paths = new ArrayList<>();
    for (Node one : nodes) {
      paths.add(Names.member(one.path));
    }
    return String.join(" ", paths);
  }

  /** In an explicit rule, SunPro make takes the file that an inference rule would have used. */
  private String source() throws IOException {
    if (node.recipe == null) {
      return node.history == null ? node.path : node.history;
    }
    Inference.Match match = node.inferred;
    if (match == null && graph.makefile.dialect() != Dialect.GNU) {
      match = graph.inference.find(node, node.prerequisites);
    }
    String source = match == null ? null : match.source();
    if (source != null && source.indexOf('$') < 0) {
      return graph.sources.locate(source);
    }
    return prerequisites.isEmpty() ? "" : Names.member(prerequisites.getFirst().path);
  }

  private String stem() {
    Inference.Match match = node.inferred;
    if (match == null) {
      return graph.inference.stemOf(Names.member(node.path));
    }
    return node.name().startsWith(match.stem())
        ? node.path.substring(0, node.path.length() - node.name().length()) + match.stem()
        : match.stem();
  }
}
