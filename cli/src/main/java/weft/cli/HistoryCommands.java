package weft.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.locks.Lock;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;

/** The commands that read a project on the server. */
final class HistoryCommands {
  private static final String OUTSIDE =
      "For use outside a workspace; PATH then starts at the project's root.";

  private HistoryCommands() {}

  @Command(name = "log", description = "List changesets, newest first.")
  static final class Log implements Action {
    @Parameters(
        paramLabel = "PATH",
        arity = "0..1",
        description = "A file or folder. By default, the whole project.")
    @Nullable Path path;

    @Option(
        names = {"-n", "--limit"},
        paramLabel = "COUNT",
        description = "At most this many.")
    long limit = Long.MAX_VALUE;

    @Option(names = "--project", paramLabel = "PROJECT", description = OUTSIDE)
    @Nullable ProjectName name;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      if (limit < 1) {
        throw Problem.Kind.INVALID.because("-n must be 1 or more");
      }
      ProjectPath only = path == null ? null : projectPath(context, name, path).orElse(null);
      RemoteProject project = context.project(name);
      Iterator<Changeset> changesets = project.log(only).limit(limit).iterator();
      if (only != null && !changesets.hasNext()) {
        throw Problem.Kind.NOT_FOUND.because(
            only + " is in no changeset of " + project.name(), "check the path");
      }

      if (json) {
        context.terminal().json(changesets);
        return OK;
      }
      while (changesets.hasNext()) {
        print(context.terminal(), changesets.next());
      }
      return OK;
    }

    private static void print(Terminal terminal, Changeset changeset) throws IOException {
      terminal.line(
          "changeset "
              + changeset.number()
              + "  "
              + Terminal.time(changeset.time())
              + "  "
              + changeset.author());
      for (String line : changeset.comment().lines().toList()) {
        terminal.line("    " + line);
      }
      for (Changeset.Change change : changeset.changes()) {
        terminal.line(
            "  %-5s %s %s"
                .formatted(
                    change.kind().name().toLowerCase(Locale.ROOT),
                    change.entry().path(),
                    change.entry().sid()));
      }
      terminal.line("");
    }
  }

  @Command(name = "cat", description = "Print one revision, byte for byte.")
  static final class Cat implements Action {
    @Parameters(paramLabel = "PATH")
    Path path = Path.of("");

    @Option(
        names = {"-r", "--revision"},
        paramLabel = "SID",
        description = "By default, the tip on the server.")
    @Nullable String sid;

    @Option(names = "--project", paramLabel = "PROJECT", description = OUTSIDE)
    @Nullable ProjectName name;

    @Override
    public int run(Context context) throws IOException {
      ProjectPath file =
          projectPath(context, name, path)
              .orElseThrow(
                  () -> Problem.Kind.INVALID.because(path + " is a folder", "give a file"));
      context.project(name).cat(file, sid, context.terminal().bytes());
      return OK;
    }
  }

  @Command(name = "locks", description = "List who holds which file.")
  static final class ListLocks implements Action {
    @Parameters(
        paramLabel = "PROJECT",
        arity = "0..1",
        description = "By default, this workspace's.")
    @Nullable ProjectName name;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<Lock> locks = context.project(name).locks();
      if (json) {
        context.terminal().json(locks.stream());
      } else {
        context
            .terminal()
            .table(
                List.of("PATH", "USER", "SINCE", "WORKSPACE"),
                locks.stream()
                    .map(
                        lock ->
                            List.of(
                                lock.path().value(),
                                lock.user(),
                                Terminal.time(lock.since()),
                                lock.workspace().label()))
                    .toList());
      }
      return OK;
    }
  }

  @Command(
      name = "changelog",
      description = "Print the changelog, newest first, with times in UTC.")
  static final class Changelog implements Action {
    @Parameters(
        paramLabel = "PROJECT",
        arity = "0..1",
        description = "By default, this workspace's.")
    @Nullable ProjectName name;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      if (json) {
        context.terminal().json(context.project(name).changelog());
      } else {
        context.project(name).changelogText(context.terminal().bytes());
      }
      return OK;
    }
  }

  /** Empty for the project's root. */
  private static Optional<ProjectPath> projectPath(
      Context context, @Nullable ProjectName project, Path path) throws IOException {
    if (project != null) {
      return Optional.of(path.normalize().toString())
          .filter(text -> !text.isEmpty())
          .map(ProjectPath::new);
    }
    try (Workspace workspace = Workspace.open(context.directory())) {
      return workspace.pathOf(context.directory().toRealPath().resolve(path));
    }
  }
}
