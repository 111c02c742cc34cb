package weft.tools.sccs.invocation;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.stream.Stream;
import weft.sccs.format.SccsException;

/** A command's exit status, with every failure turned into a message. */
public final class ExitStatus {
  public static final int OK = 0;
  public static final int FAILED = 1;

  private ExitStatus() {}

  /** A classic command's work. */
  public interface Command {
    int run(Invocation call) throws IOException;
  }

  public static int of(Invocation call, Command command) {
    try {
      int status = attempt(call, command);
      call.io().flush();
      return status;
    } catch (Stdio.OutputLost e) {
      // A reader that has seen enough, such as head, is no error worth a message.
      if (!"Broken pipe".equals(requireNonNull(e.getCause()).getMessage())) {
        call.complain("standard output", requireNonNull(e.getCause()));
      }
    } catch (IOException e) {
      call.complain(null, e);
    } catch (OutOfMemoryError e) {
      call.complain(null, new SccsException("ut3", "out of memory"));
    } catch (RuntimeException e) {
      call.complain(
          null,
          new SccsException(
              "ut9",
              "internal error: "
                  + e
                  + Stream.of(e.getStackTrace())
                      .findFirst()
                      .map(frame -> " at " + frame)
                      .orElse("")));
    }
    return FAILED;
  }

  private static int attempt(Invocation call, Command command) throws IOException {
    try {
      return command.run(call);
    } catch (Options.HelpWanted e) {
      call.io().print(HelpTexts.ofCommand(call.command()).orElseThrow());
      return OK;
    } catch (Options.VersionWanted e) {
      String release = ExitStatus.class.getPackage().getImplementationVersion();
      call.io()
          .print(call.command() + " (Weft) " + (release == null ? "unreleased" : release) + "\n");
      return OK;
    }
  }
}
