package weft.cli.history;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.ReadTarget;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.workspace.Workspaces;

/** Lists the locks, or the record of those that have ended. */
@Command(
    name = "locks",
    description = "List who holds which file, or who held it.",
    customSynopsis = {
      "weft locks [--json] [PROJECT]",
      "       weft locks --history [--json] [--project PROJECT] [PATH]"
    })
public final class LocksCommand implements Action {
  @Parameters(
      paramLabel = "PROJECT|PATH",
      arity = "0..1",
      description = "By default, this workspace's project, and all of its files.")
  @Nullable String operand;

  @Option(names = "--history", description = "The locks that have ended, the last first.")
  boolean history;

  @Option(names = "--project", paramLabel = "PROJECT", description = ReadTarget.OUTSIDE)
  @Nullable ProjectName name;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public int run(Context context) throws IOException {
    boolean isPath =
        name != null || (history && Workspaces.rootOf(context.directory()).isPresent());
    ReadTarget reading =
        operand == null
            ? ReadTarget.of(context, name)
            : isPath
                ? ReadTarget.of(context, name, Path.of(operand))
                : ReadTarget.of(context, new ProjectName(operand));
    Terminal terminal = context.terminal();
    if (history) {
      Stream<EndedLock> record = reading.project().lockRecord(reading.path(), null, null);
      if (json) {
        terminal.json(record);
      } else {
        terminal.table(
            List.of("PATH", "USER", "BRANCH", "SINCE", "UNTIL", "WORKSPACE", "END"),
            record.map(LocksCommand::row).toList());
      }
      return OK;
    }
    ProjectPath only = reading.path();
    Stream<Lock> locks =
        reading.project().locks().stream()
            .filter(lock -> only == null || (lock.path() + "/").startsWith(only + "/"));
    if (json) {
      terminal.json(locks);
    } else {
      List<String> disabled = context.gateway().disabledHolders(reading.project().name());
      terminal.table(
          List.of("PATH", "USER", "BRANCH", "REACH", "SINCE", "WORKSPACE", "NOTE"),
          locks.map(lock -> row(lock, disabled.contains(lock.user()))).toList());
    }
    return OK;
  }

  private static List<String> row(Lock lock, boolean disabled) {
    StringJoiner note = new StringJoiner("; ");
    if (disabled) {
      note.add("user disabled");
    }
    if (lock.idle()) {
      note.add("idle");
    }
    if (lock.takeover() != null) {
      note.add("taken from " + lock.takeover().user() + ": " + lock.takeover().reason());
    }
    return List.of(
        lock.path().value(),
        lock.user(),
        lock.branch().value(),
        Terminal.word(lock.reach()),
        Terminal.time(lock.since()),
        lock.workspace().label(),
        note.toString());
  }

  private static List<String> row(EndedLock ended) {
    Lock lock = ended.lock();
    return List.of(
        lock.path().value(),
        lock.user(),
        lock.branch().value(),
        Terminal.time(lock.since()),
        Terminal.time(ended.until()),
        lock.workspace().label(),
        Terminal.word(ended.end())
            + (ended.takenBy() == null
                ? ""
                : " by " + ended.takenBy().user() + ": " + ended.takenBy().reason()));
  }
}
