package weft.tools.sccs;

import java.io.IOException;
import weft.sccs.format.SccsException;
import weft.tools.sccs.commands.Admin;
import weft.tools.sccs.commands.Cdc;
import weft.tools.sccs.commands.Comb;
import weft.tools.sccs.commands.DeltaCommand;
import weft.tools.sccs.commands.Get;
import weft.tools.sccs.commands.Prs;
import weft.tools.sccs.commands.Prt;
import weft.tools.sccs.commands.Rmdel;
import weft.tools.sccs.commands.Sact;
import weft.tools.sccs.commands.SccsCvt;
import weft.tools.sccs.commands.SccsDiff;
import weft.tools.sccs.commands.SccsHelp;
import weft.tools.sccs.commands.SccsLog;
import weft.tools.sccs.commands.Unget;
import weft.tools.sccs.commands.Val;
import weft.tools.sccs.commands.What;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.ThisProcess;

/** Runs a classic command by name, and turns every failure into a message and an exit status. */
public final class Classic {

  private Classic() {}

  /** The first word is the command's name. */
  public static void main(String[] words) throws IOException {
    int status = run(ThisProcess.invocation(words.length));
    // System.exit first sets up a logger, which takes longer than a small get.
    if (status != ExitStatus.OK) {
      System.exit(status);
    }
  }

  public static int run(Invocation call) {
    return ExitStatus.of(call, Classic::dispatch);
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
      case "sccscvt" -> SccsCvt.run(call);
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
