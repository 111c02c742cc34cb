package weft.cli.context;

import java.io.IOException;

/** A subcommand, whose fields picocli has filled. */
public interface Action {
  int OK = 0;
  int FAILED = 1;

  /** Returns the exit status. */
  int run(Context context) throws IOException;
}
