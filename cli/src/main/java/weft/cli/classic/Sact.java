package weft.cli.classic;

import java.io.IOException;
import java.util.List;
import weft.sccs.local.PFile;

/** {@code sact}: lists the edits that await a delta. */
final class Sact {
  static final String SYNTAX = "";

  private Sact() {}

  static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "sNVX");
    return Operands.forEach(
        call,
        Operands.expand(call, options.operands()),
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
