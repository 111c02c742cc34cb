package weft.make.graph;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.MacroScope;
import weft.make.makefile.MakeException;
import weft.make.makefile.MakeText;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Recipe;

/** Decides whether a target whose prerequisites are made is out of date. */
public final class OutOfDateCheck {
  private static final long REST_OF_SECOND = 999_999_999;
  private static final int NAMES_SHOWN = 8;

  private final TargetGraph graph;
  private final Makefile makefile;
  private final Disk disk;
  private final boolean unconditional;
  private final boolean pretending;
  private final Map<String, ArMembers> archives = new HashMap<>();
  private final Set<List<String>> groupsMade = new HashSet<>();
  private final Set<List<String>> groupsFailed = new HashSet<>();

  /** With conditional macros, a later goal may meet a target again, and have other commands. */
  private final @Nullable Map<String, List<Command>> commandsRun;

  /** {@code pretending} is whether jobs leave the files as they are, as under -n. */
  public OutOfDateCheck(TargetGraph graph, boolean unconditional, boolean pretending) {
    this.graph = graph;
    this.unconditional = unconditional;
    this.pretending = pretending;
    makefile = graph.makefile;
    commandsRun = makefile.hasConditionals() ? new HashMap<>() : null;
    disk = graph.disk;
  }

  /** Null if there is nothing to do. */
  public @Nullable Work workFor(Node node) throws IOException {
    if (!node.alternative) {
      node.time = node.phony ? Disk.MISSING : timeOf(node.path);
    }
    Recipe recipe = node.recipe;
    if (recipe == null) {
      return node.history == null ? withoutCommands(node) : retrieval(node, node.history);
    }
    if (groupsFailed.contains(node.group)) {
      throw new MakeException(node.name() + " was not made, since its group's commands failed", "");
    }
    if (groupsMade.contains(node.group)) {
      node.changed = true;
      return null;
    }
    List<Node> prerequisites = nodesOf(node.prerequisites);
    String reason = reasonToMakeAll(node, prerequisites);
    if (reason != null) {
      return run(node, reason, recipe, prerequisites, prerequisites);
    }
    long time = oldestOutput(node);
    List<Node> newer = newerThan(time, prerequisites);
    List<Node> causes = newer.isEmpty() ? newerThan(time, nodesOf(node.hidden)) : newer;
    return causes.isEmpty()
        ? null
        : run(node, describe(causes, time), recipe, prerequisites, newer);
  }

  /** Notes what a job has done to its target. */
  public void made(Work work) throws IOException {
    Node node = work.node();
    if (pretending || node.phony || Names.isMember(node.name())) {
      node.changed = true;
    } else {
      long time = disk.time(node.path);
      node.changed = time != node.time;
      node.time = time;
    }
    archives.remove(Names.file(node.name()));
    noteGroup(node);
  }

  private void noteGroup(Node node) {
    if (!node.group.isEmpty()) {
      groupsMade.add(node.group);
    }
  }

  /** Lets the next goal judge each group again, with its own conditional macros. */
  public void forgetMade() {
    groupsMade.clear();
  }

  public void failed(Work work) {
    if (!work.node().group.isEmpty()) {
      groupsFailed.add(work.node().group);
    }
  }

  private @Nullable String reasonToMakeAll(Node node, List<Node> prerequisites) throws IOException {
    if (node.phony) {
      return "it is phony";
    }
    if (node.time == Disk.MISSING) {
      return "it does not exist";
    }
    for (String other : node.group) {
      if (timeOf(other) == Disk.MISSING) {
        return other + ", of its group, does not exist";
      }
    }
    if (unconditional) {
      return "-u was given";
    }
    if (node.alternative && prerequisites.isEmpty()) {
      return "it has a :: rule without prerequisites";
    }
    if (node.time == 0 && Names.isMember(node.name())) {
      return "the archive gives it no date; add U to the flags of ar";
    }
    KeptState state = graph.state();
    if (state == null || node.recipe == null) {
      return null;
    }
    if (node.lostHeader != null) {
      return node.lostHeader + ", which it was made from, is gone";
    }
    TargetScope scope = new TargetScope(graph, node, prerequisites, prerequisites);
    return state.reasonToMake(
        node.key, Recipes.expand(graph, node, node.recipe, prerequisites, scope));
  }

  private long oldestOutput(Node node) throws IOException {
    // A member's date has lost its fraction, so it is no older than a source of the same second.
    long oldest = Names.isMember(node.name()) ? node.time + REST_OF_SECOND : node.time;
    for (String other : node.group) {
      oldest = Math.min(oldest, timeOf(other));
    }
    return oldest;
  }

  private static List<Node> newerThan(long time, List<Node> prerequisites) {
    List<Node> newer = new ArrayList<>(0);
    for (Node prerequisite : prerequisites) {
      if (prerequisite.changed || prerequisite.time == Disk.MISSING || prerequisite.time > time) {
        newer.add(prerequisite);
      }
    }
    return newer;
  }

  private static String describe(List<Node> causes, long time) {
    List<String> parts = new ArrayList<>();
    for (Node cause : causes.subList(0, Math.min(causes.size(), NAMES_SHOWN))) {
      String state = cause.changed ? " was made again" : " does not exist";
      boolean newer = !cause.changed && cause.time > time;
      parts.add(cause.path + (cause.phony ? " is phony" : newer ? " is newer" : state));
    }
    if (causes.size() > NAMES_SHOWN) {
      parts.add("and " + (causes.size() - NAMES_SHOWN) + " more");
    }
    return String.join(", ", parts);
  }

  private @Nullable Work withoutCommands(Node node) throws IOException {
    for (Prerequisite prerequisite : node.prerequisites) {
      if (!prerequisite.isWait() && graph.get(prerequisite).alternative) {
        node.changed |= graph.get(prerequisite).changed;
      }
    }
    if (node.declared || node.time != Disk.MISSING) {
      return null;
    }
    Recipe fallback = makefile.recipe(".DEFAULT");
    if (fallback != null) {
      return run(node, "it does not exist, and has no rule", fallback, List.of(), List.of());
    }
    Node user = node.wantedBy();
    throw new MakeException(
        node.wantedAt(),
        "don't know how to make "
            + node.name()
            + (user == null ? "" : ", which " + user.name() + " needs"),
        "it has no file, rule or SCCS history; check the name, or add a rule");
  }

  private @Nullable Work retrieval(Node node, String history) throws IOException {
    if (node.time != Disk.MISSING
        && (disk.time(history) <= node.time || graph.sources.isWritable(node.path))) {
      return null;
    }
    String reason = node.time == Disk.MISSING ? "it does not exist" : history + " is newer";
    Recipe recipe = makefile.recipe(graph.sources.retrievalTarget(history, node.path));
    if (recipe != null) {
      return run(node, reason, recipe, List.of(), List.of());
    }
    MacroScope scope = TargetScope.beforePrerequisites(graph, node);
    if (scope.conditionals().containsKey("SCCSFLAGS")) {
      throw new MakeException(
          "cannot retrieve " + node.path + ": SCCSFLAGS is a conditional macro here",
          "set it for the whole makefile, or give .SCCS_GET a command");
    }
    String flags =
        makefile.valueOf("SCCSGETFLAGS", scope) + " " + makefile.valueOf("GFLAGS", scope);
    return new Work.Get(node, reason, history, MakeText.split(flags));
  }

  private @Nullable Work run(
      Node node, String reason, Recipe recipe, List<Node> prerequisites, List<Node> newer)
      throws IOException {
    TargetScope scope = new TargetScope(graph, node, prerequisites, newer);
    List<Command> commands = Recipes.expand(graph, node, recipe, prerequisites, scope);
    String key = node.group.isEmpty() ? node.key : node.group.getFirst();
    if (commandsRun != null && commands.equals(commandsRun.put(key, commands))) {
      noteGroup(node);
      node.changed = pretending;
      return null;
    }
    Map<String, Long> outputs = new LinkedHashMap<>();
    if (!node.phony) {
      for (String other : node.group) {
        outputs.put(other, timeOf(other));
      }
      outputs.put(node.path, node.time);
    }
    List<String> sources = new ArrayList<>(0);
    if (graph.state() != null) {
      for (Node prerequisite : prerequisites) {
        if (!prerequisite.phony) {
          sources.add(prerequisite.path);
        }
      }
    }
    return new Work.Run(
        node,
        reason,
        commands,
        makefile.valueOf("SHELL", scope),
        makefile.environment(scope),
        outputs,
        sources,
        node.history != null);
  }

  private List<Node> nodesOf(List<Prerequisite> prerequisites) {
    List<Node> nodes = new ArrayList<>(prerequisites.size());
    for (Prerequisite prerequisite : prerequisites) {
      if (!prerequisite.isWait()) {
        nodes.add(graph.get(prerequisite));
      }
    }
    return nodes;
  }

  private long timeOf(String name) throws IOException {
    if (!Names.isMember(name)) {
      return disk.time(name);
    }
    String file = Names.file(name);
    ArMembers archive = archives.get(file);
    if (archive == null || archive.time() != disk.time(file)) {
      archive = new ArMembers(disk, file);
      archives.put(file, archive);
    }
    return archive.timeOf(Names.member(graph.byMember(name)));
  }
}
