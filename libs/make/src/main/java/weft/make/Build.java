package weft.make;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.make.graph.Graph;
import weft.make.graph.Judge;
import weft.make.graph.KeptState;
import weft.make.makefile.Dialect;
import weft.make.makefile.Location;
import weft.make.makefile.MakeException;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Special;
import weft.make.output.Console;
import weft.make.output.Listing;
import weft.make.scheduler.JobPool;
import weft.make.scheduler.Outcome;
import weft.make.scheduler.Policy;
import weft.make.scheduler.Scheduler;
import weft.make.scheduler.Site;
import weft.make.scheduler.Slots;

/** Makes .INIT, then each goal in turn, then .DONE or .FAILED. */
final class Build {
  private static final String POOL = "__DMAKE_M2_FILE__";
  private static final String STATE_FILE = ".make.state";

  private final Site site;
  private final Graph graph;
  private final Options options;
  private final Map<String, String> environment;
  private final Makefile makefile;
  private final Console console;
  private final Settings settings;

  Build(Site site, Graph graph, Options options, Map<String, String> environment) {
    this.site = site;
    this.graph = graph;
    this.options = options;
    this.environment = environment;
    makefile = site.makefile();
    console = site.console();
    settings = new Settings(options, makefile);
  }

  Outcome run() throws IOException {
    for (String name : List.of("DMAKE_GROUP", "DMAKE_ODIR", "DMAKE_RCFILE")) {
      if (!settings.value(name).isEmpty()) {
        console.complain(
            "dmake: warning: " + name + " is not supported: it serves distributed builds\n");
      }
    }
    if (options.has('p')) {
      console.say(Listing.of(makefile));
    }
    if (options.has('T')) {
      console.say(Listing.targetsOf(makefile));
      return Outcome.MADE;
    }
    int jobs = settings.jobs();
    int limit = settings.isSerial() ? 1 : jobs;
    String adjustment = settings.adjustment();
    if (!adjustment.equals("M2")) {
      return makeWith(adjustment.equals("M1") ? new Slots.ByLoad(limit) : new Slots.Fixed(limit));
    }
    try (JobPool pool = pool(jobs, limit)) {
      makefile.exports().set(POOL, FileNames.of(pool.path()));
      makefile.exports().export(Settings.ADJUST);
      return makeWith(pool);
    }
  }

  private JobPool pool(int jobs, int limit) throws IOException {
    String inherited = environment.get(POOL);
    if (inherited != null) {
      try {
        return JobPool.join(site.disk().path(inherited), limit);
      } catch (NoSuchFileException e) {
        console.complain("dmake: warning: the pool in " + POOL + " is gone; starting a new one\n");
      }
    }
    return JobPool.create(jobs, limit);
  }

  private Outcome makeWith(Slots slots) throws IOException {
    List<String> goals = goals();
    Policy policy = settings.policy();
    KeptState state = state();
    graph.restart(state);
    Judge judge = new Judge(graph, options.has('u'), policy.mode().pretends());
    if (!goals.isEmpty()) {
      site.disk().lookAhead(makefile, new Prerequisite(goals.getFirst(), Location.COMMAND_LINE));
    }
    Outcome outcome;
    try (Scheduler scheduler = new Scheduler(site, graph, judge, policy, slots, state)) {
      outcome = makeSpecial(scheduler, ".INIT");
      if (outcome == Outcome.MADE) {
        outcome = makeGoals(scheduler, goals);
      }
      boolean failed = outcome == Outcome.FAILED && makefile.rule(".FAILED") != null;
      outcome = outcome.or(makeSpecial(scheduler, failed ? ".FAILED" : ".DONE"));
    } finally {
      site.disk().stopLookingAhead();
    }
    if (state != null) {
      state.close();
    }
    if (outcome == Outcome.FAILED && options.shuffle.isPresent()) {
      console.complain(
          "hint: --shuffle=" + options.shuffle.getAsLong() + " takes the same order again\n");
    }
    return outcome;
  }

  private List<String> goals() throws MakeException {
    List<String> goals = new ArrayList<>();
    for (String goal : options.goals) {
      goals.add(Names.normal(goal));
    }
    String first = makefile.firstTarget();
    if (goals.isEmpty() && first != null) {
      goals.add(first);
    }
    if (goals.isEmpty() && !options.has('p')) {
      throw new MakeException("the makefile has no target", "add a rule, or name a target");
    }
    return goals;
  }

  private Outcome makeGoals(Scheduler scheduler, List<String> goals) throws IOException {
    Outcome all = Outcome.MADE;
    for (String goal : goals) {
      int before = scheduler.jobsStarted();
      Outcome outcome = scheduler.make(new Prerequisite(goal, Location.COMMAND_LINE));
      all = all.or(outcome);
      if (outcome == Outcome.MADE) {
        boolean quiet = options.has('q') || options.has('s') || makefile.isBare(Special.SILENT);
        if (scheduler.jobsStarted() == before && !quiet) {
          console.say("`" + goal + "' is up to date.\n");
        }
      } else if (outcome == Outcome.OUTDATED || !options.has('k') || site.children().isStopping()) {
        break;
      } else {
        console.complain("dmake: " + goal + " was not made, because of errors\n");
      }
    }
    return all;
  }

  private Outcome makeSpecial(Scheduler scheduler, String target) throws IOException {
    return makefile.rule(target) == null || options.has('q') || site.children().isStopping()
        ? Outcome.MADE
        : scheduler.make(new Prerequisite(target, Location.COMMAND_LINE));
  }

  private @Nullable KeptState state() throws IOException {
    boolean wanted =
        options.stateFile != null
            || makefile.has(Special.KEEP_STATE)
            || makefile.has(Special.KEEP_STATE_FILE)
            || environment.containsKey("KEEP_STATE");
    if (!wanted || makefile.dialect() == Dialect.POSIX) {
      return null;
    }
    Set<String> named = makefile.marked(Special.KEEP_STATE_FILE);
    String name = named.isEmpty() ? STATE_FILE : named.iterator().next();
    name = options.stateFile == null ? name : options.stateFile;
    if (name.equals("-")) {
      throw new MakeException("the state cannot come from standard input", "give -K a file");
    }
    name = Files.isDirectory(site.disk().path(name)) ? name + "/" + STATE_FILE : name;
    Path path = site.disk().path(name);
    return new KeptState(name, path);
  }
}
