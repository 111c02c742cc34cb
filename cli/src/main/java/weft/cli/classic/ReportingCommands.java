package weft.cli.classic;

import java.io.IOException;
import java.io.OutputStream;
import weft.sccs.SFile;
import weft.sccs.SccsException;
import weft.sccs.local.HistoryFile;

/** The commands that only read. */
final class ReportingCommands {
  /** The status of prs and prt for an option's value that makes no sense, as in CSSC. */
  static final int BAD_VALUE = 2;

  private ReportingCommands() {}

  static int run(Invocation call) throws IOException {
    return switch (call.command()) {
      case "comb" -> Comb.run(call);
      case "prs" -> Prs.run(call);
      case "prt" -> Prt.run(call);
      case "sccsdiff" -> SccsDiff.run(call);
      case "sccslog" -> SccsLog.run(call);
      case "val" -> Val.run(call);
      case "what" -> What.run(call);
      default -> throw new SccsException("cm5", "there is no such command");
    };
  }

  /** Checks all of an s-file first, since a report on a damaged header could be wrong. */
  static SFile readSound(HistoryFile history) throws IOException {
    SFile file = history.read();
    file.copyBody(OutputStream.nullOutputStream());
    return file;
  }

  static int printVersion(Invocation call) throws IOException {
    String release = Classic.class.getPackage().getImplementationVersion();
    call.io()
        .print(call.command() + " (Weft) " + (release == null ? "unreleased" : release) + "\n");
    return Classic.OK;
  }
}
