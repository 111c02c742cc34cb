package weft.make;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.files.ShellWords;
import weft.make.graph.Disk;
import weft.make.graph.OutOfDateCheck;
import weft.make.graph.TargetGraph;
import weft.make.makefile.Dialect;
import weft.make.makefile.Location;
import weft.make.makefile.Macro;
import weft.make.makefile.Macro.Origin;
import weft.make.makefile.Macros;
import weft.make.makefile.MakeException;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.output.Console;
import weft.make.process.Children;
import weft.make.process.Shell;
import weft.make.reader.Assignments;
import weft.make.reader.MakefileReader;
import weft.make.scheduler.JobContext;
import weft.make.scheduler.JobOutcome;
import weft.make.scheduler.JobSlots;
import weft.make.scheduler.Policy;
import weft.make.scheduler.Scheduler;

/** Gathers macros and rules from each source, in the order that POSIX gives. */
final class MakefileLoader implements MakefileReader.Finder {
  private static final Set<String> NOT_IMPORTED = Set.of("SHELL", "MAKEFLAGS", "MFLAGS", "CURDIR");

  private final MakeRequest request;
  private final MakeOptions options;
  private final Path directory;
  private final Makefile makefile;
  private final Macros macros;
  private final JobContext site;
  private final TargetGraph graph;

  MakefileLoader(MakeRequest request, MakeOptions options, Path directory, Children children) {
    this.request = request;
    this.options = options;
    this.directory = directory;
    Console console = request.console();
    Shell shell = new Shell(directory, console.isInheritable(), console.strays(), children);
    Dialect dialect = MakeSettings.dialect(options, request.environment());
    Disk disk = new Disk(directory);
    makefile = new Makefile(new ShellHost(shell, console, disk), dialect, request.environment());
    macros = makefile.macros();
    site = new JobContext(makefile, disk, request.sccs().in(directory), shell, children, console);
    graph = new TargetGraph(makefile, site.disk(), site.histories());
  }

  JobContext site() {
    return site;
  }

  TargetGraph graph() {
    return graph;
  }

  void load() throws IOException {
    MakefileReader reader = new MakefileReader(makefile, this);
    provideMacros();
    if (!options.has('r')) {
      reader.readDefaults();
    }
    if (makefile.dialect() == Dialect.POSIX) {
      makefile.enterPosixMode();
    }
    importEnvironment();
    provideFlags(readDefinitions());
    for (String name : options.makefiles) {
      if (name.equals("-")) {
        reader.read("standard input", request.input());
      } else if (!reader.read(name, Location.COMMAND_LINE)) {
        throw new MakeException("there is no makefile " + name, "check the name after -f");
      }
    }
    if (options.makefiles.isEmpty()
        && !reader.read("makefile", Location.COMMAND_LINE)
        && !reader.read("Makefile", Location.COMMAND_LINE)
        && options.goals.isEmpty()
        && !options.has('p')) {
      throw new MakeException(
          "there is no makefile or Makefile here, nor a history of one",
          Files.exists(site.disk().path("GNUmakefile"))
              ? "GNUmakefile is for GNU make"
              : "name a makefile with -f, a directory with -C, or a target");
    }
  }

  private void provideMacros() {
    macros.provide("SHELL", Shell.DEFAULT);
    macros.provide("MAKE", ShellWords.quote(request.program()));
    macros.provide("CURDIR", FileNames.of(directory));
    HostMacros.provideArchitecture(macros);
    if (!makefile.dialect().isOriginal()) {
      macros.provide("MAKE_NAME", "sunpro");
      if (!options.has('a')) {
        HostMacros.provideSystem(macros);
      }
    }
  }

  private void importEnvironment() {
    Map<String, String> variables = new LinkedHashMap<>(request.environment());
    variables.putAll(options.settings);
    if (!options.directories.isEmpty()) {
      variables.put("PWD", FileNames.of(directory));
    }
    Origin origin = options.has('e') ? Origin.OVERRIDING_ENVIRONMENT : Origin.ENVIRONMENT;
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      makefile.exports().set(variable.getKey(), variable.getValue());
      if (!NOT_IMPORTED.contains(variable.getKey())) {
        macros.define(
            variable.getKey(), new Macro(variable.getValue(), false, origin, Location.ENVIRONMENT));
      }
    }
    makefile.exports().unexport("MFLAGS");
    makefile.exports().set(Children.LEVEL, site.children().nextLevel());
  }

  /** Returns the definitions as words for MAKEFLAGS, with the values that they came to. */
  private List<String> readDefinitions() throws IOException {
    Assignments assignments = new Assignments(makefile);
    for (String definition : options.definitions) {
      if (!assignments.read(definition, Origin.COMMAND_LINE, Location.COMMAND_LINE)) {
        throw new MakeException(
            definition + " is neither a target nor a macro", "write a macro as NAME=value");
      }
    }
    List<String> words = new ArrayList<>();
    if (!options.definitions.isEmpty() && !makefile.dialect().isOriginal()) {
      for (Map.Entry<String, Macro> macro : macros.all().entrySet()) {
        String name = macro.getKey();
        if (macro.getValue().origin() == Origin.COMMAND_LINE && !name.equals("MAKEFLAGS")) {
          makefile.exports().export(name);
          words.add(MakeOptions.quote(name + "=" + macro.getValue().value()));
        }
      }
    }
    return words;
  }

  private void provideFlags(List<String> definitions) {
    String flags = options.flags();
    macros.provide("MFLAGS", flags);
    definitions.addFirst(flags);
    // Without flags it starts with a blank, for the sake of "$(MAKE) -$(MAKEFLAGS)".
    macros.provide("MAKEFLAGS", String.join(" ", definitions));
    makefile.exports().export("MAKEFLAGS");
  }

  /** Makes the file even under -n, since nothing more can be said without it. */
  @Override
  public @Nullable Path find(String name, Location wantedAt) throws IOException {
    Prerequisite wanted = new Prerequisite(Names.normal(name), wantedAt);
    graph.restart(null);
    if (graph.canRemake(wanted)) {
      makeNow(wanted, name);
    }
    Path file = site.disk().path(graph.locate(wanted.name()));
    return Files.exists(file) ? file : null;
  }

  @Override
  public boolean makeMissing(String name, Location wantedAt) throws IOException {
    if (makefile.dialect().isOriginal() || makefile.recipe(TargetGraph.INCLUDE_FAILED) == null) {
      return false;
    }
    graph.missInclude(name);
    makeNow(new Prerequisite(TargetGraph.INCLUDE_FAILED, wantedAt), name);
    return true;
  }

  @Override
  public void reading(String line, Location where) {
    if (options.has('D') && (where.line() > 0 || options.showsAllText)) {
      site.console().say(line.concat("\n"));
    }
  }

  private void makeNow(Prerequisite target, String makefileName) throws IOException {
    boolean silent = options.has('s') || options.has('q');
    Policy policy =
        new Policy(
            Policy.Mode.RUN, false, false, silent, options.has('d'), OptionalLong.empty(), "");
    try (Scheduler scheduler =
        new Scheduler(
            site,
            graph,
            new OutOfDateCheck(graph, false, false),
            policy,
            new JobSlots.Fixed(1),
            null)) {
      if (scheduler.make(target) != JobOutcome.MADE) {
        throw new MakeException(
            target.where(), "cannot read " + makefileName + ", since making it failed", "");
      }
    }
  }
}
