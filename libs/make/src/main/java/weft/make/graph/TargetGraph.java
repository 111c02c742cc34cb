package weft.make.graph;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.Entry;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Rule;
import weft.make.makefile.Special;

/**
 * The targets met so far, and how each is made. A target is looked into only when the walk reaches
 * it, since an earlier job may have made the file that decides its rule.
 */
public final class TargetGraph {
  public static final String INCLUDE_FAILED = ".INCLUDE_FAILED";

  private static final Set<String> ALWAYS_PHONY =
      Set.of(".INIT", ".DONE", ".FAILED", INCLUDE_FAILED);

  /** Parts a target's name from the number of its :: rule. No makefile can hold it. */
  private static final char ALTERNATIVE = '\0';

  final Makefile makefile;
  final Disk disk;
  final FileSearch sources;
  final Inference inference;
  private final Map<String, Node> nodes = new HashMap<>();
  private @Nullable KeptState state;
  private String missingInclude = "";

  public TargetGraph(Makefile makefile, Disk disk, SccsAccess histories) {
    this.makefile = makefile;
    this.disk = disk;
    sources = new FileSearch(makefile, disk, histories);
    inference = new Inference(makefile, sources);
  }

  /** Forgets every target, since more rules may have been read. */
  public void restart(@Nullable KeptState kept) throws IOException {
    nodes.clear();
    state = kept;
    sources.readMacros();
  }

  @Nullable KeptState state() {
    return state;
  }

  /** Sets what {@code $^} is in the commands of .INCLUDE_FAILED. */
  public void missInclude(String name) {
    missingInclude = name;
  }

  String missingInclude() {
    return missingInclude;
  }

  public String locate(String name) throws IOException {
    return sources.locate(name);
  }

  /** Whether a makefile has a history, or commands among the rules that were read before it. */
  public boolean canRemake(Prerequisite wanted) throws IOException {
    String name = wanted.name();
    if (makefile.recipe(name) != null || sources.historyOf(locate(name)) != null) {
      return true;
    }
    Inference.Match match = inference.find(new Node(name, wanted.where(), null), List.of());
    // Not by a built-in rule: a Makefile.sh beside it is a script that writes it.
    return match != null && match.recipe().where().line() > 0;
  }

  /** Whether a file is there, or anything but .DEFAULT can make it. */
  private boolean canHave(Prerequisite wanted) throws IOException {
    return sources.isKnown(wanted.name())
        || inference.find(new Node(wanted.name(), wanted.where(), null), List.of()) != null;
  }

  /** A prerequisite that the walk has reached. */
  Node get(Prerequisite prerequisite) {
    return requireNonNull(nodes.get(prerequisite.name()));
  }

  /** Looks into a target that has not been met yet. */
  public Node add(Prerequisite wanted, @Nullable Node parent) throws IOException {
    int mark = wanted.name().indexOf(ALTERNATIVE);
    Node node =
        new Node(
            mark < 0 ? wanted.name() : wanted.name().substring(0, mark), wanted.where(), parent);
    nodes.put(wanted.name(), node);
    String name = node.name();
    Rule rule = makefile.rule(name);
    node.phony =
        ALWAYS_PHONY.contains(name)
            || (!makefile.dialect().isOriginal() && makefile.marked(Special.PHONY).contains(name));
    node.declared = rule != null || node.phony;
    node.path = node.phony ? name : sources.locate(name);
    node.conditionals = parent == null ? Map.of() : parent.conditionals;
    if (mark >= 0) {
      int number = Integer.parseInt(wanted.name().substring(mark + 1));
      node.key = name + "::" + (number + 1);
      takeAlternative(node, requireNonNull(rule).entries().get(number), requireNonNull(parent));
      return node;
    }
    node.conditionals = makefile.conditionalsOf(name, node.conditionals);
    if (rule != null && rule.isDoubleColon()) {
      listAlternatives(node, rule);
    } else {
      takeRules(node, rule);
    }
    return node;
  }

  /** Each :: rule is judged by the time that the target had before any of them ran. */
  private void listAlternatives(Node node, Rule rule) throws IOException {
    node.time = node.phony ? Disk.MISSING : disk.time(node.path);
    node.prerequisites = new ArrayList<>();
    for (int number = 0; number < rule.entries().size(); number++) {
      Entry entry = rule.entries().get(number);
      node.prerequisites.add(new Prerequisite(node.name() + ALTERNATIVE + number, entry.where()));
      node.prerequisites.add(new Prerequisite(Prerequisite.WAIT, entry.where()));
    }
  }

  private void takeAlternative(Node node, Entry entry, Node whole) throws IOException {
    node.alternative = true;
    node.time = whole.time;
    node.recipe = entry.recipe();
    node.prerequisites = spelt(entry.prerequisites(), node);
    addHidden(node);
  }

  private void takeRules(Node node, @Nullable Rule rule) throws IOException {
    if (rule != null) {
      node.recipe = rule.recipe();
      node.group = rule.group();
      node.prerequisites = spelt(rule.prerequisites(), node);
    }
    if (node.recipe == null && !node.phony) {
      infer(node);
    }
    for (String other : node.group) {
      Rule its = makefile.rule(other);
      if (its != null && !other.equals(node.name())) {
        List<Prerequisite> all = new ArrayList<>(node.prerequisites);
        for (Prerequisite prerequisite : spelt(its.prerequisites(), node)) {
          if (!node.group.contains(prerequisite.name())) {
            all.add(prerequisite);
          }
        }
        node.prerequisites = all;
      }
    }
    addHidden(node);
  }

  private void infer(Node node) throws IOException {
    Inference.Match match = inference.find(node, node.prerequisites);
    if (match == null) {
      node.history = sources.historyOf(node.path);
      return;
    }
    node.inferred = match;
    node.recipe = match.recipe();
    node.group = match.group();
    List<Prerequisite> all = new ArrayList<>(spelt(match.prerequisites(), node));
    all.addAll(node.prerequisites);
    node.prerequisites = all;
  }

  private void addHidden(Node node) throws IOException {
    if (state == null || node.recipe == null) {
      return;
    }
    List<String> headers = state.hiddenOf(node.key);
    Set<String> users = new HashSet<>();
    for (Node user = node; user != null && users.size() < 64; user = user.wantedBy()) {
      users.add(user.name());
    }
    node.hidden = new ArrayList<>();
    for (String header : headers) {
      Prerequisite wanted = new Prerequisite(header, node.wantedAt());
      if (!nodes.containsKey(header) && !canHave(wanted)) {
        node.lostHeader = header;
      } else if (!users.contains(header)) {
        node.hidden.add(wanted);
      }
    }
  }

  /** {@code lib.a((symbol))} as the member that defines it, if one does. Other names stay. */
  String byMember(String name) throws IOException {
    if (!Names.isSymbol(name)) {
      return name;
    }
    String member =
        new ArMembers(disk, Names.file(name))
            .definerOf(name.substring(name.indexOf("((") + 2, name.length() - 2));
    return member == null ? name : Names.file(name) + "(" + member + ")";
  }

  /** Expands what had to wait for the target: {@code $$@}, conditional macros and wildcards. */
  private List<Prerequisite> spelt(List<Prerequisite> written, Node node) throws IOException {
    boolean plain = true;
    for (int at = 0; plain && at < written.size(); at++) {
      String name = written.get(at).name();
      plain = name.indexOf('$') < 0 && !Wildcards.areIn(name) && !Names.isSymbol(name);
    }
    if (plain) {
      return written;
    }
    List<Prerequisite> all = new ArrayList<>();
    for (Prerequisite one : written) {
      String escaped = Names.escaped(one.name());
      String text =
          makefile.rule(one.name()) != null || disk.exists(one.name())
              ? escaped
              : makefile.expand(escaped, TargetScope.beforePrerequisites(this, node), one.where());
      for (String name : Names.split(text, one.where())) {
        boolean wild = Wildcards.areIn(name) && !sources.isKnown(name);
        for (String file : wild ? Wildcards.expand(name, disk) : List.of(name)) {
          all.add(
              new Prerequisite(makefile.rule(file) == null ? byMember(file) : file, one.where()));
        }
      }
    }
    return all;
  }
}
