package weft.tools.sccs.commands;

import java.io.IOException;
import weft.sccs.SFile;
import weft.sccs.local.HistoryFile;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;

/** What the commands that only read share. */
public final class ReportingCommands {
  /** The status of prs and prt for an option's value that makes no sense, as in CSSC. */
  static final int BAD_VALUE = 2;

  private ReportingCommands() {}

  /** Checks all of an s-file first, since a report on a damaged header could be wrong. */
  static SFile readSound(HistoryFile history) throws IOException {
    SFile file = history.read();
    file.requireSound();
    return file;
  }

  public static int printVersion(Invocation call) throws IOException {
    String release = ReportingCommands.class.getPackage().getImplementationVersion();
    call.io()
        .print(call.command() + " (Weft) " + (release == null ? "unreleased" : release) + "\n");
    return ExitStatus.OK;
  }
}
