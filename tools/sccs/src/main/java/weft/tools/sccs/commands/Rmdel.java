package weft.tools.sccs.commands;

import java.io.IOException;
import java.util.Optional;
import weft.sccs.SFile;
import weft.sccs.SidSpec;
import weft.sccs.edit.Rewrite;
import weft.sccs.format.Delta;
import weft.sccs.local.LockedHistory;
import weft.sccs.local.Protection;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** {@code rmdel}: removes a delta that nothing depends on. */
public final class Rmdel {
  public static final String SYNTAX = "r:dq?" + FileNaming.SYNTAX;

  private Rmdel() {}

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "z");
    FileNaming naming = FileNaming.of(options, "++");
    Optional<SidSpec> common =
        naming.has("++") ? Optional.empty() : Optional.of(EditingCommands.requiredSid(options));
    return Operands.forEach(
        call,
        naming.histories(call, options.operands()),
        file -> {
          SidSpec sid = naming.nextSid(file, common).orElseThrow();
          try (LockedHistory history = EditingCommands.lock(call, file)) {
            SFile old = file.read();
            Delta delta = Protection.changeable(file, old, sid, call.caller());
            Protection.requireListed(old, call.caller());
            Protection.requireUnedited(file, old, delta);
            history.replace(out -> Rewrite.without(old, delta, options.has('d'), out));
          }
        });
  }
}
