package weft.cli.workspace;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Quick;
import weft.cli.context.Terminal;
import weft.cli.context.WorkspaceSession;
import weft.model.Plural;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.locks.Lock;
import weft.workspace.changes.Edits;

/** Takes locks. */
@Quick
@Command(
    name = "edit",
    description = "Lock files, all or none, and make them current and writable.")
public final class EditCommand implements Action {
  private static final Duration PAUSE = Duration.ofSeconds(1);

  @Parameters(paramLabel = "PATH", arity = "1..*", description = "Files or folders.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--take",
      description = "Take locks from their holders, who keep their work and are told.")
  boolean take;

  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description = "Why you take them. It goes on record.")
  @Nullable String reason;

  @Option(names = "--wait", description = "Wait until the files are free.")
  boolean waits;

  @Option(names = "--timeout", paramLabel = "SECONDS", description = "Wait at most this long.")
  @Nullable Integer timeout;

  @Override
  public int run(Context context) throws IOException {
    if (take != (reason != null)) {
      throw Problem.Kind.INVALID.because(
          "--take and --reason go together", "run `weft edit --take PATH --reason TEXT`");
    }
    boolean patient = waits || timeout != null;
    if (take && patient) {
      throw Problem.Kind.INVALID.because("--take does not wait", "give --take or --wait");
    }
    Instant limit = timeout == null ? Instant.MAX : Instant.now().plusSeconds(timeout);
    String told = "";
    while (true) {
      try {
        return WorkspaceSession.run(context, this::edit);
      } catch (ProblemException e) {
        if (!patient || !e.is(Problem.Kind.LOCKED) || Instant.now().isAfter(limit)) {
          throw e;
        }
        if (!told.equals(e.problem().detail())) {
          told = e.problem().detail();
          context
              .terminal()
              .problem(
                  told
                      + "\nwaiting"
                      + (timeout == null ? "" : " for up to " + Plural.count(timeout, "second")),
                  null);
        }
      }
      pause();
    }
  }

  private int edit(WorkspaceSession here) throws IOException {
    for (Edits.Opened file : Edits.edit(here.workspace(), here.scope(paths), reason)) {
      here.say(
          "locked "
              + here.shown(file.path())
              + " "
              + file.sid()
              + (file.fetched() ? " (updated first)" : "")
              + (take && file.takenFrom() != null ? " (taken from " + file.takenFrom() + ")" : ""));
      for (Lock other : file.others()) {
        here.say(
            "  also being edited by "
                + other.user()
                + " in "
                + other.workspace().label()
                + " since "
                + Terminal.time(other.since()));
      }
    }
    return OK;
  }

  /** The workspace is closed meanwhile, so other commands can use it. */
  private static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(PAUSE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }
}
