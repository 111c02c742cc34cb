package weft.cli.history;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.locks.Eviction;
import weft.protocol.locks.Lock;
import weft.workspace.client.Gateway;

/** Frees the locks of someone who has left. */
@Command(
    name = "unlock",
    description = "Free all of one user's locks, on record. It is for administrators.",
    footer = {"", "To free a lock of your own, run `weft unedit`."})
public final class UnlockCommand implements Action {
  @Option(names = "--user", required = true, paramLabel = "NAME", description = "Whose locks.")
  String user = "";

  @Option(
      names = "--reason",
      required = true,
      paramLabel = "TEXT",
      description = "It stays on record, and the user is told.")
  String reason = "";

  @Option(
      names = "--project",
      paramLabel = "PROJECT",
      description = "By default, all projects that you may read.")
  @Nullable ProjectName name;

  @Override
  public int run(Context context) throws IOException {
    Gateway gateway = context.gateway();
    Eviction eviction = new Eviction(user, reason);
    if (!gateway.userNames().contains(user)) {
      throw Problem.Kind.NOT_FOUND.because(
          "there is no user " + user, "check the spelling and the letter case");
    }
    int count = 0;
    for (ProjectName project :
        name == null
            ? gateway.locksOf(user).stream().map(Lock::project).distinct().toList()
            : List.of(name)) {
      for (Lock lock : gateway.project(project).evict(eviction)) {
        context
            .terminal()
            .line("freed " + lock.path() + " in " + project + Terminal.on(lock.branch()));
        count++;
      }
    }
    context.terminal().line("Freed " + Plural.count(count, "lock") + " of " + user);
    return OK;
  }
}
