package weft.tools.sccs.commands;

import java.io.IOException;
import java.util.List;
import weft.sccs.comb.CombScript;
import weft.sccs.comb.KeptRevisions;
import weft.sccs.format.SccsException;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** Prints a script that shortens histories. */
public final class Comb {
  public static final String SYNTAX = "c:op:s" + FileNaming.SYNTAX;

  private Comb() {}

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "");

    CombScript.Choice choice = choice(options);
    List<String> names = FileNaming.of(options, "").histories(call, options.operands());
    call.io().print(CombScript.start());
    int status =
        Operands.forEach(
            call,
            names,
            history ->
                call.io()
                    .print(CombScript.call(history, choice, options.has('o'), options.has('s'))));
    // In `comb | sh` the script's status is the only one that is seen.
    call.io().print((status == ExitStatus.OK ? "" : "status=1\n") + CombScript.END);
    return status;
  }

  private static CombScript.Choice choice(Options options) throws SccsException {
    if (options.values('p').size() + (options.has('c') ? 1 : 0) > 1) {
      throw new SccsException("cm8", "-p cannot be used twice, or with -c");
    }
    if (options.has('c')) {
      return file -> KeptRevisions.listed(file, String.join(",", options.values('c')));
    }
    return options.has('p')
        ? file -> KeptRevisions.since(file, options.values('p').getFirst())
        : KeptRevisions::leaves;
  }
}
