package weft.cli.classic;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.stream.Stream;
import weft.sccs.format.SccsException;

/** Runs a classic command by name, and turns every failure into a message and an exit status. */
public final class Classic {

  static final int OK = 0;
  static final int FAILED = 1;

  private Classic() {}

  /** The first word is the command's name. */
  public static void main(String[] words) throws IOException {
    int status = run(ThisProcess.invocation(words.length));
    // System.exit first sets up a logger, which takes longer than a small get.
    if (status != OK) {
      System.exit(status);
    }
  }

  static int run(Invocation call) {
    try {
      int status = attempt(call);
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

  private static int attempt(Invocation call) throws IOException {
    try {
      return dispatch(call);
    } catch (Options.HelpWanted e) {
      call.io().print(HelpTexts.ofCommand(call.command()).orElseThrow());
      return OK;
    }
  }

  private static int dispatch(Invocation call) throws IOException {
    return switch (call.command()) {
      case "admin" -> Admin.run(call);
      case "cdc" -> Cdc.run(call);
      case "comb" -> Comb.run(call);
      case "delta" -> DeltaCommand.run(call);
      case "get" -> Get.run(call);
      case "prs" -> Prs.run(call);
      case "prt" -> Prt.run(call);
      case "rmdel" -> Rmdel.run(call);
      case "sact" -> Sact.run(call);
      case "sccs" -> Sccs.run(call);
      case "sccsdiff" -> SccsDiff.run(call);
      case "sccshelp" -> SccsHelp.run(call);
      case "sccslog" -> SccsLog.run(call);
      case "unget" -> Unget.run(call);
      case "val" -> Val.run(call);
      case "what" -> What.run(call);
      default -> throw new SccsException("cm5", "there is no such command");
    };
  }
}
