package weft.tools.sccs.commands;

import java.io.IOException;
import java.util.Optional;
import weft.sccs.SidSpec;
import weft.sccs.local.LockedHistory;
import weft.sccs.local.PFile;
import weft.sccs.local.WorkingFile;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** {@code unget}: gives up an edit. */
public final class Unget {
  public static final String SYNTAX = "nr:s";

  private Unget() {}

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "qNVX");
    Optional<SidSpec> sid = EditingCommands.sid(options);
    return Operands.forEach(
        call,
        Operands.expand(call, options.operands()),
        file -> {
          PFile.Edit edit;
          try (LockedHistory history = EditingCommands.lock(call, file)) {
            edit = PFile.find(PFile.read(file), call.caller().login(), sid);
            history.removeEdit(edit);
          }
          if (!options.has('n')) {
            WorkingFile.named(call.directory(), file.workingName()).delete();
          }
          if (!options.has('s')) {
            call.io().print(EditingCommands.heading(options, file) + edit.next() + "\n");
          }
        });
  }
}
