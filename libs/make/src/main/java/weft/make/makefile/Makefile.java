package weft.make.makefile;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The macros and rules of all makefiles that have been read. */
public final class Makefile {
  /** What reading and expanding need of the world outside. */
  public interface Host {
    /** A command's output as one line. If {@code strict}, its failure is an error. */
    String outputOf(String command, Makefile makefile, boolean strict, Location where)
        throws IOException;

    void warn(Location where, String text);
  }

  /** An entry with neither prerequisites nor commands takes the commands of these away. */
  private static final Set<String> CLEARABLE =
      Set.of(".DEFAULT", ".SCCS_GET", ".SCCS_GET_POSIX", ".GET_POSIX");

  /** Of the language, as .MAKE_VERSION names it. */
  private static final String VERSION = "VERSION-1.0";

  private final Host host;
  private final Macros macros = new Macros();
  private final Exports exports;
  private final Map<String, Rule> rules = new LinkedHashMap<>();
  private final Set<String> extensions = new HashSet<>();
  private final List<Entry> patterns = new ArrayList<>();
  private final Set<String> suffixes = new LinkedHashSet<>();
  private final Map<String, List<Conditional>> conditionals = new LinkedHashMap<>();
  private final List<Conditional> patternConditionals = new ArrayList<>();
  private final Map<Special, Set<String>> marked = new EnumMap<>(Special.class);
  private final Set<Special> bare = EnumSet.noneOf(Special.class);
  private Dialect dialect;
  private @Nullable String firstTarget;
  private int inferenceChanges;

  public Makefile(Host host, Dialect dialect, Map<String, String> environment) {
    this.host = host;
    this.dialect = dialect;
    exports = new Exports(environment);
  }

  public String expand(String text, MacroScope scope, Location where) throws IOException {
    return text.indexOf('$') < 0 ? text : new Expansion(this, scope, where).of(text);
  }

  /** A macro's expanded value, which is empty if it has none. */
  public String valueOf(String name, MacroScope scope) throws IOException {
    return new Expansion(this, scope, Location.ENVIRONMENT).valueOf(name);
  }

  public String outputOf(String command, boolean strict, Location where) throws IOException {
    return host.outputOf(command, this, strict, where);
  }

  public Map<String, String> environment(MacroScope scope) throws IOException {
    return exports.of(this, scope);
  }

  public void add(Entry entry) throws MakeException {
    String target = entry.target();
    if (target.indexOf('%') >= 0) {
      addPattern(entry);
    } else if (!target.startsWith(".")) {
      addRule(entry);
    } else if (!addSpecial(entry)) {
      boolean empty = entry.recipe() == null && entry.prerequisites().isEmpty();
      if (empty && CLEARABLE.contains(target)) {
        rules.remove(target);
      }
      addRule(entry);
      inferenceChanges += target.indexOf('/') < 0 ? 1 : 0;
    }
  }

  private void addPattern(Entry entry) {
    patterns.removeIf(
        old -> old.target().equals(entry.target()) && namesOf(old).equals(namesOf(entry)));
    patterns.add(entry);
    inferenceChanges++;
  }

  private static List<String> namesOf(Entry entry) {
    List<String> names = new ArrayList<>();
    for (Prerequisite prerequisite : entry.prerequisites()) {
      names.add(prerequisite.name());
    }
    return names;
  }

  private boolean addSpecial(Entry entry) throws MakeException {
    ForeignSyntax.refuseSpecial(entry.target(), entry.where());
    if (entry.target().equals(".SUFFIXES")) {
      if (entry.prerequisites().isEmpty()) {
        suffixes.clear();
      }
      suffixes.addAll(namesOf(entry));
      inferenceChanges++;
      return true;
    }
    if (entry.target().equals(".MAKE_VERSION") && !namesOf(entry).equals(List.of(VERSION))) {
      host.warn(
          entry.where(),
          "this makefile is for "
              + String.join(" ", namesOf(entry))
              + ", and dmake reads "
              + VERSION);
    }
    Special special = Special.named(entry.target());
    if (special == null) {
      return false;
    }
    marked.putIfAbsent(special, new LinkedHashSet<>());
    marked(special).addAll(namesOf(entry));
    if (entry.prerequisites().isEmpty()) {
      bare.add(special);
    }
    if (special == Special.POSIX && dialect != Dialect.SYSTEM_V) {
      enterPosixMode();
    } else if (special == Special.SVR4) {
      dialect = Dialect.SYSTEM_V;
    }
    return true;
  }

  public void enterPosixMode() {
    dialect = Dialect.POSIX;
    if (macros.get("CC") != null) {
      macros.provide("CC", "c99");
      macros.provide("CFLAGS", "-O1");
      macros.provide("FC", "fort77");
      macros.provide("FFLAGS", "-O1");
    }
  }

  private void addRule(Entry entry) throws MakeException {
    String target = entry.target();
    boolean ordinary = !target.startsWith(".") || target.indexOf('/') >= 0;
    Rule rule = rules.get(target);
    if (rule == null) {
      rule = new Rule();
      rules.put(target, rule);
      extensions.add(Names.extension(target));
    } else if (rule.isDoubleColon() != entry.doubleColon()) {
      throw new MakeException(
          entry.where(),
          target + " has both : and :: rules; the first is at " + rule.entries().getFirst().where(),
          "use one kind for all of a target's rules");
    }
    Recipe old = rule.recipe();
    Recipe recipe = entry.recipe();
    if (ordinary
        && !entry.doubleColon()
        && old != null
        && recipe != null
        && !old.where().equals(recipe.where())) {
      host.warn(entry.where(), "these commands for " + target + " replace those at " + old.where());
    }
    rule.add(entry);
    if (ordinary && firstTarget == null) {
      firstTarget = target;
    }
  }

  public void add(Conditional conditional) {
    if (conditional.target().indexOf('%') >= 0) {
      patternConditionals.add(conditional);
    } else {
      conditionals.computeIfAbsent(conditional.target(), _ -> new ArrayList<>()).add(conditional);
    }
  }

  /** A target's conditional macros: those it inherits, then its patterns', then its own. */
  public Map<String, Macro> conditionalsOf(String target, Map<String, Macro> inherited) {
    if (!hasConditionals()) {
      return inherited;
    }
    List<Conditional> fitting = new ArrayList<>();
    for (Conditional conditional : patternConditionals) {
      if (MakeText.stem(conditional.target(), target) != null) {
        fitting.add(conditional);
      }
    }
    fitting.addAll(conditionals.getOrDefault(target, List.of()));
    if (fitting.isEmpty()) {
      return inherited;
    }
    Map<String, Macro> all = new HashMap<>(inherited);
    for (Conditional conditional : fitting) {
      Macro old = all.getOrDefault(conditional.name(), macros.get(conditional.name()));
      String value =
          conditional.appends() && old != null
              ? old.followedBy(conditional.value())
              : conditional.value();
      if (macros.accepts(conditional.name(), Macro.Origin.COMMAND_LINE)) {
        all.put(
            conditional.name(),
            new Macro(value, false, Macro.Origin.MAKEFILE, conditional.where()));
      }
    }
    return all;
  }

  public boolean hasConditionals() {
    return !conditionals.isEmpty() || !patternConditionals.isEmpty();
  }

  public List<Conditional> conditionals() {
    List<Conditional> all = new ArrayList<>(patternConditionals);
    conditionals.values().forEach(all::addAll);
    return all;
  }

  /** Whether the special target stands anywhere. */
  public boolean has(Special special) {
    return marked.containsKey(special);
  }

  /** Whether the special target stands without prerequisites, and so holds for all targets. */
  public boolean isBare(Special special) {
    return bare.contains(special);
  }

  public Set<String> marked(Special special) {
    return marked.getOrDefault(special, Set.of());
  }

  public boolean covers(Special special, String target) {
    return isBare(special) || marked(special).contains(target);
  }

  public @Nullable Rule rule(String target) {
    return rules.get(target);
  }

  public @Nullable Recipe recipe(String target) {
    Rule rule = rules.get(target);
    return rule == null ? null : rule.recipe();
  }

  /** False only if no rule's target has this extension. */
  public boolean mayHaveRuleFor(String extension) {
    return extensions.contains(extension);
  }

  public Collection<Rule> rules() {
    return rules.values();
  }

  public List<Entry> patterns() {
    return patterns;
  }

  public Set<String> suffixes() {
    return suffixes;
  }

  /** Grows whenever a suffix, or a rule that may be an inference rule, is added. */
  public int inferenceChanges() {
    return inferenceChanges;
  }

  public Macros macros() {
    return macros;
  }

  public Exports exports() {
    return exports;
  }

  public Dialect dialect() {
    return dialect;
  }

  public @Nullable String firstTarget() {
    return firstTarget;
  }
}
