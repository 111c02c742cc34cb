package weft.cli.classic;

import weft.sccs.SccsException;

/** The commands that only read. */
final class ReportingCommands {
  private ReportingCommands() {}

  static int run(Invocation call) {
    call.complain(null, new SccsException("cm5", "it is not in this release"));
    return Classic.FAILED;
  }
}
