package weft.make.graph;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.make.makefile.Dialect;
import weft.make.makefile.Entry;
import weft.make.makefile.MakeText;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Recipe;

/** Finds the pattern rule or suffix rule that makes a target. */
final class Inference {
  /** How many files that do not exist yet may lie between a target and its source. */
  private static final int MAX_CHAIN = 4;

  /** {@code source} is {@code $<}, and {@code stem} is {@code $*}. */
  record Match(
      Recipe recipe,
      String stem,
      @Nullable String source,
      List<Prerequisite> prerequisites,
      List<String> group) {}

  private record SuffixRule(String from, Recipe recipe) {}

  private final Makefile makefile;
  private final FileSearch sources;
  private final Map<String, List<SuffixRule>> bySuffix = new HashMap<>();
  private String[] suffixes = {};
  private Origins origins;
  private int changesSeen = -1;

  Inference(Makefile makefile, FileSearch sources) {
    this.makefile = makefile;
    this.sources = sources;
    origins = new Origins(makefile);
  }

  /** Prefers a rule whose sources are at hand to one whose sources must be inferred too. */
  @Nullable Match find(Node node, List<Prerequisite> explicit) throws IOException {
    refresh();
    List<String> extensions = origins.of(node.name());
    if (extensions != null && !sources.mayKnow(FileNames.folderOf(node.name()), extensions)) {
      return null;
    }
    List<Match> candidates = candidates(node.name(), explicit, true);
    for (int chain = 0; chain <= MAX_CHAIN && !candidates.isEmpty(); chain += MAX_CHAIN) {
      for (Match match : candidates) {
        if (!leadsBack(match, node) && isUsable(match, chain, List.of(node.name()))) {
          return match;
        }
      }
    }
    return null;
  }

  /** With rules both ways, such as .a.b and .b.a, a source must not be made from its product. */
  private static boolean leadsBack(Match match, Node node) {
    Node user = node;
    for (int steps = 0; user != null && steps <= MAX_CHAIN; steps++, user = user.wantedBy()) {
      if (user.name().equals(match.source())) {
        return true;
      }
    }
    return false;
  }

  private boolean isUsable(Match match, int chain, List<String> making) throws IOException {
    for (Prerequisite prerequisite : match.prerequisites()) {
      String name = prerequisite.name();
      boolean ready = prerequisite.isWait() || name.indexOf('$') >= 0 || sources.isKnown(name);
      if (making.contains(name) || !(ready || (chain > 0 && canChain(name, chain, making)))) {
        return false;
      }
    }
    return true;
  }

  private boolean canChain(String name, int chain, List<String> making) throws IOException {
    List<String> longer = new ArrayList<>(making);
    longer.add(name);
    for (Match match : candidates(name, List.of(), false)) {
      if (isUsable(match, chain - 1, longer)) {
        return true;
      }
    }
    return false;
  }

  /** {@code anything} admits the rules that fit every name, which would chain without end. */
  private List<Match> candidates(String name, List<Prerequisite> explicit, boolean anything) {
    List<Match> matches = new ArrayList<>();
    for (Entry pattern : makefile.patterns()) {
      Recipe recipe = pattern.recipe();
      if (recipe != null && (anything || !pattern.target().equals("%"))) {
        addPatternMatch(pattern, recipe, name, matches);
      }
    }
    String member = Names.member(name);
    boolean hasSuffix = false;
    for (String suffix : suffixes) {
      if (member.endsWith(suffix) && member.length() > suffix.length()) {
        hasSuffix = true;
        String stem = member.substring(0, member.length() - suffix.length());
        addSuffixMatches(stem, Names.isMember(name) ? ".a" : suffix, matches);
      }
    }
    if (!hasSuffix && anything && !Names.isMember(name)) {
      addSingleSuffixMatches(name, explicit, matches);
    }
    return matches;
  }

  /** In SunPro make, "install: all" is not made from install.sh. "prog: prog.c" still is made. */
  private void addSingleSuffixMatches(
      String name, List<Prerequisite> explicit, List<Match> matches) {
    List<Match> all = new ArrayList<>();
    addSuffixMatches(name, "", all);
    Dialect dialect = makefile.dialect();
    for (Match match : all) {
      boolean wanted = explicit.isEmpty() || dialect == Dialect.GNU || dialect == Dialect.POSIX;
      for (int at = 0; !wanted && at < explicit.size(); at++) {
        wanted = explicit.get(at).name().equals(match.source());
      }
      if (wanted) {
        matches.add(match);
      }
    }
  }

  private static void addPatternMatch(
      Entry pattern, Recipe recipe, String name, List<Match> matches) {
    String stem = MakeText.stem(pattern.target(), name);
    if (stem == null) {
      return;
    }
    String source = null;
    List<Prerequisite> prerequisites = new ArrayList<>();
    for (Prerequisite written : pattern.prerequisites()) {
      String prerequisite = Names.normal(written.name().replace("%", stem));
      source = source == null && written.name().indexOf('%') >= 0 ? prerequisite : source;
      prerequisites.add(new Prerequisite(prerequisite, written.where()));
    }
    List<String> group = new ArrayList<>();
    for (String target : pattern.group()) {
      group.add(target.replace("%", stem));
    }
    matches.add(new Match(recipe, stem, source, prerequisites, group));
  }

  private void addSuffixMatches(String stem, String suffix, List<Match> matches) {
    for (SuffixRule rule : rulesFor(suffix)) {
      String from = rule.from();
      String source =
          from.endsWith("~")
              ? FileSearch.beside(stem + from.substring(0, from.length() - 1))
              : stem.concat(from);
      matches.add(
          new Match(
              rule.recipe(),
              stem,
              source,
              List.of(new Prerequisite(source, rule.recipe().where())),
              List.of()));
    }
  }

  /** In the order of .SUFFIXES, but a makefile's rule for s-files goes before a built-in rule. */
  private List<SuffixRule> rulesFor(String suffix) {
    List<SuffixRule> rules = bySuffix.get(suffix);
    if (rules == null) {
      rules = new ArrayList<>();
      for (String from : suffixes) {
        Recipe recipe = makefile.recipe(from.concat(suffix));
        if (recipe != null) {
          SuffixRule last = rules.isEmpty() ? null : rules.getLast();
          boolean first =
              last != null
                  && last.recipe().where().line() == 0
                  && from.equals(last.from().concat("~"));
          rules.add(rules.size() - (first ? 1 : 0), new SuffixRule(from, recipe));
        }
      }
      bySuffix.put(suffix, rules);
    }
    return rules;
  }

  /** A name without its suffix, for {@code $*} where no rule was inferred. */
  String stemOf(String name) {
    Set<String> known = makefile.suffixes();
    for (String suffix : known) {
      if (name.endsWith(suffix)) {
        return name.substring(0, name.length() - suffix.length());
      }
    }
    int dot = name.lastIndexOf('.');
    return dot > FileNames.folderOf(name).length() ? name.substring(0, dot) : name;
  }

  private void refresh() {
    if (changesSeen != makefile.inferenceChanges()) {
      changesSeen = makefile.inferenceChanges();
      suffixes = makefile.suffixes().toArray(new String[0]);
      bySuffix.clear();
      origins = new Origins(makefile);
    }
  }
}
