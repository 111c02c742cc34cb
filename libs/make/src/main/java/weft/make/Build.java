package weft.make;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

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
import weft.make.graph.DependencyReport;
import weft.make.graph.KeptState;
import weft.make.graph.OutOfDateCheck;
import weft.make.graph.TargetGraph;
import weft.make.makefile.Dialect;
import weft.make.makefile.Location;
import weft.make.makefile.MakeException;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Special;
import weft.make.output.Console;
import weft.make.output.MakefileDump;
import weft.make.scheduler.JobContext;
import weft.make.scheduler.JobOutcome;
import weft.make.scheduler.JobPool;
import weft.make.scheduler.JobSlots;
import weft.make.scheduler.Policy;
import weft.make.scheduler.Scheduler;

/** Makes .INIT, then each goal in turn, then .DONE or .FAILED. */
final class Build {
  private static final String POOL = "__DMAKE_M2_FILE__";
  private static final String STATE_FILE = ".make.state";

  private final JobContext site;
  private final TargetGraph graph;
  private final MakeOptions options;
  private final Map<String, String> environment;
  private final Makefile makefile;
  private final Console console;
  private final MakeSettings settings;

  Build(JobContext site, TargetGraph graph, MakeOptions options, Map<String, String> environment) {
    this.site = site;
    this.graph = graph;
    this.options = options;
    this.environment = environment;
    makefile = site.makefile();
    console = site.console();
    settings = new MakeSettings(options, makefile);
  }

  JobOutcome run() throws IOException {
    for (String name : List.of("DMAKE_GROUP", "DMAKE_ODIR", "DMAKE_RCFILE")) {
      if (!settings.value(name).isEmpty()) {
        console.complain(
            "dmake: warning: " + name + " is not supported: it serves distributed builds\n");
      }
    }
    if (options.has('p')) {
      console.say(MakefileDump.of(makefile));
    }
    if (options.has('T')) {
      console.say(MakefileDump.targetsOf(makefile));
      return JobOutcome.MADE;
    }
    if (options.has('P')) {
      graph.restart(state());
      console.say(DependencyReport.of(graph, goals()));
      return JobOutcome.MADE;
    }
    int jobs = settings.jobs();
    int limit = settings.isSerial() ? 1 : jobs;
    String adjustment = settings.adjustment();
    if (!adjustment.equals("M2")) {
      return makeWith(
          adjustment.equals("M1") ? new JobSlots.ByLoad(limit) : new JobSlots.Fixed(limit));
    }
    try (JobPool pool = pool(jobs, limit)) {
      makefile.exports().set(POOL, FileNames.of(pool.path()));
      makefile.exports().export(MakeSettings.ADJUST);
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

  private JobOutcome makeWith(JobSlots slots) throws IOException {
    List<String> goals = goals();
    Policy policy = settings.policy();
    KeptState state = state();
    graph.restart(state);
    OutOfDateCheck judge = new OutOfDateCheck(graph, options.has('u'), policy.mode().pretends());
    if (!goals.isEmpty()) {
      site.disk().lookAhead(makefile, new Prerequisite(goals.getFirst(), Location.COMMAND_LINE));
    }
    JobOutcome outcome;
    try (Scheduler scheduler = new Scheduler(site, graph, judge, policy, slots, state)) {
      outcome = makeSpecial(scheduler, ".INIT");
      if (outcome == JobOutcome.MADE) {
        outcome = makeGoals(scheduler, goals);
      }
      boolean failed = outcome == JobOutcome.FAILED && makefile.rule(".FAILED") != null;
      outcome = outcome.or(makeSpecial(scheduler, failed ? ".FAILED" : ".DONE"));
    } finally {
      site.disk().stopLookingAhead();
    }
    if (state != null) {
      state.close();
    }
    if (outcome == JobOutcome.FAILED && options.shuffle.isPresent()) {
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

  private JobOutcome makeGoals(Scheduler scheduler, List<String> goals) throws IOException {
    JobOutcome all = JobOutcome.MADE;
    for (String goal : goals) {
      int before = scheduler.jobsStarted();
      JobOutcome outcome = scheduler.make(new Prerequisite(goal, Location.COMMAND_LINE));
      all = all.or(outcome);
      if (outcome == JobOutcome.MADE) {
        boolean quiet = options.has('q') || options.has('s') || makefile.isBare(Special.SILENT);
        if (scheduler.jobsStarted() == before && !quiet) {
          console.say("`" + goal + "' is up to date.\n");
        }
      } else if (outcome == JobOutcome.OUTDATED
          || !options.has('k')
          || site.children().isStopping()) {
        break;
      } else {
        console.complain("dmake: " + goal + " was not made, because of errors\n");
      }
    }
    return all;
  }

  private JobOutcome makeSpecial(Scheduler scheduler, String target) throws IOException {
    return makefile.rule(target) == null || options.has('q') || site.children().isStopping()
        ? JobOutcome.MADE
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
    if (options.showsAllText && Files.exists(path)) {
      console.say(Files.readString(path, ISO_8859_1));
    }
    return new KeptState(name, path);
  }
}
