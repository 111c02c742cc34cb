package weft.tools.sccs.commands;

import java.io.IOException;
import weft.sccs.SFile;
import weft.sccs.local.HistoryFile;

/** What the commands that only read share. */
final class ReportingCommands {
  /** The status of prs and prt for an option's value that makes no sense, as in CSSC. */
  static final int BAD_VALUE = 2;

  private ReportingCommands() {}

  /** Checks all of an s-file first, since a report on a damaged header could be wrong. */
  static SFile readSound(HistoryFile history) throws IOException {
    SFile file = history.read();
    file.requireSound();
    return file;
  }
}
