package weft.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Hints;
import weft.cli.context.Terminal;
import weft.cli.context.WorkspaceSession;
import weft.embedded.StackException;
import weft.files.IoErrors;
import weft.files.Platform;
import weft.model.InvalidValueException;
import weft.protocol.ProblemException;

/** Runs a command, and turns every failure into a message and an exit status. */
public final class Weft {

  private Weft() {}

  public static void main(String[] arguments) {
    if (arguments.length > 0) {
      Preloader.start(arguments[0]);
    }
    // To exit would first search every jar for a logger. No command has a shutdown hook.
    Runtime.getRuntime()
        .halt(
            run(
                Context.standard(),
                Platform.WINDOWS ? WindowsArguments.restore(arguments) : arguments));
  }

  /** Runs a command in this process, as if in {@code directory}, and returns its exit status. */
  public static int run(
      Path directory,
      Map<String, String> environment,
      OutputStream out,
      OutputStream err,
      String... arguments) {
    return run(new Context(directory, environment, new Terminal(out, err, false)), arguments);
  }

  static int run(Context context, String... arguments) {
    Terminal terminal = context.terminal();
    try {
      int status = followingRename(context, arguments);
      terminal.finish();
      return status;
    } catch (ProblemException e) {
      terminal.problem(e.problem().detail(), Hints.of(e.problem()));
    } catch (InvalidValueException e) {
      terminal.problem(String.valueOf(e.getMessage()), ProblemException.of(e).problem().hint());
    } catch (InvalidPathException e) {
      terminal.problem(
          "'" + e.getInput() + "' cannot be a path here: " + e.getReason(), "check the path");
    } catch (StackException e) {
      terminal.problem(String.valueOf(e.getMessage()), e.hint());
    } catch (IOException e) {
      report(terminal, e);
    } catch (UncheckedIOException e) {
      report(terminal, requireNonNull(e.getCause()));
    } catch (RuntimeException | OutOfMemoryError e) {
      terminal.problem(
          "internal error: "
              + e
              + Stream.of(e.getStackTrace()).findFirst().map(frame -> " at " + frame).orElse(""),
          "this is a fault in Weft; please report it");
    }
    return Action.FAILED;
  }

  /** A command that finds its workspace's project renamed is run again under the new name. */
  private static int followingRename(Context context, String... arguments) throws IOException {
    try {
      return dispatch(context, arguments);
    } catch (ProblemException e) {
      if (!WorkspaceSession.followRename(context, e.problem())) {
        throw e;
      }
      return dispatch(context, arguments);
    }
  }

  private static int dispatch(Context context, String... arguments) throws IOException {
    Action quick = QuickCommands.parse(arguments);
    return quick != null ? quick.run(context) : CommandParser.run(context, arguments);
  }

  /** A reader that has seen enough, such as head, is no error worth a message. */
  private static void report(Terminal terminal, IOException failure) {
    if ("Broken pipe".equals(failure.getMessage())
        || "Stream closed".equals(failure.getMessage())) {
      terminal.problem("", null);
    } else {
      terminal.problem(IoErrors.describe(failure), null);
    }
  }
}
