package weft.cli.classic;

import weft.sccs.SccsException;

/** The commands that change an s-file or its p-file, or read the p-file. */
final class EditingCommands {
  private EditingCommands() {}

  static int run(Invocation call) {
    call.complain(null, new SccsException("cm5", "it is not in this release"));
    return Classic.FAILED;
  }
}
