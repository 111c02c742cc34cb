package weft.cli;

import java.io.IOException;

/** A command that works on a workspace, from any of its directories. */
abstract class InWorkspace implements Action {
  static final String ALL_BY_DEFAULT = "Files or folders. By default, the whole workspace.";

  abstract int run(Here here) throws IOException;

  @Override
  public final int run(Context context) throws IOException {
    return Here.run(context, this::run);
  }
}
