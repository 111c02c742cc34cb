package weft.tools.sccs.commands;

import java.io.IOException;
import java.util.List;
import weft.sccs.local.PFile;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** {@code sact}: lists the edits that await a delta. */
public final class Sact {
  public static final String SYNTAX = "s" + FileNaming.SYNTAX;

  private Sact() {}

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "");
    return Operands.forEach(
        call,
        FileNaming.of(options, "").histories(call, options.operands()),
        file -> {
          EditingCommands.requireExisting(file);
          List<PFile.Edit> edits = PFile.read(file);
          if (!edits.isEmpty()) {
            call.io().print(EditingCommands.heading(options, file));
          }
          for (PFile.Edit edit : edits) {
            call.io().print(edit.summary() + "\n");
          }
        });
  }
}
