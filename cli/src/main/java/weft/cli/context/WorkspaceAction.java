package weft.cli.context;

import java.io.IOException;

/** A command that works on a workspace, from any of its directories. */
public abstract class WorkspaceAction implements Action {
  public static final String ALL_BY_DEFAULT = "Files or folders. By default, the whole workspace.";

  protected abstract int run(WorkspaceSession here) throws IOException;

  @Override
  public final int run(Context context) throws IOException {
    return WorkspaceSession.run(context, this::run);
  }
}
