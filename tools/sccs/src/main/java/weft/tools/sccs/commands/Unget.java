package weft.tools.sccs.commands;

import java.io.IOException;
import java.util.Optional;
import weft.sccs.SidSpec;
import weft.sccs.local.LockedHistory;
import weft.sccs.local.PFile;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** {@code unget}: gives up an edit. */
public final class Unget {
  public static final String SYNTAX = "nq?r:s" + FileNaming.SYNTAX;

  private Unget() {}

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "");
    Optional<SidSpec> sid = EditingCommands.sid(options);
    FileNaming naming = FileNaming.of(options, "++");
    return Operands.forEach(
        call,
        naming.histories(call, options.operands()),
        file -> {
          PFile.Edit edit;
          try (LockedHistory history = EditingCommands.lock(call, file)) {
            edit = PFile.find(PFile.read(file), call.caller().login(), naming.nextSid(file, sid));
            history.removeEdit(edit);
          }
          if (!options.has('n')) {
            naming.working(call, file).delete();
          }
          if (!options.has('s')) {
            call.io().print(EditingCommands.heading(options, file) + edit.next() + "\n");
          }
        });
  }
}
