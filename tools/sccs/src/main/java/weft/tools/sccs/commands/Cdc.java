package weft.tools.sccs.commands;

import java.io.IOException;
import java.util.Optional;
import weft.sccs.SFile;
import weft.sccs.SidSpec;
import weft.sccs.edit.Rewrite;
import weft.sccs.format.Commentary;
import weft.sccs.format.Delta;
import weft.sccs.local.LockedHistory;
import weft.sccs.local.Protection;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.Reasons;

/** {@code cdc}: adds to a delta's comment, and changes its MRs. */
public final class Cdc {
  public static final String SYNTAX = "m:q?r:y?" + FileNaming.SYNTAX;

  private Cdc() {}

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "z");
    FileNaming naming = FileNaming.of(options, "++");
    Optional<SidSpec> common =
        naming.has("++") ? Optional.empty() : Optional.of(EditingCommands.requiredSid(options));
    Reasons reasons = new Reasons(call, options);
    return Operands.forEach(
        call,
        naming.histories(call, options.operands()),
        file -> {
          SidSpec sid = naming.nextSid(file, common).orElseThrow();
          // Ask first, so that the lock is not held while someone types.
          SFile seen = file.read();
          Protection.changeable(file, seen, sid, call.caller());
          Commentary change = reasons.about(seen);
          Optional<String> validator = Optional.ofNullable(seen.flags().get('v'));
          // An MR that is taken off need not be valid any more.
          Reasons.validate(
              call,
              file,
              validator,
              change.mrs().stream()
                  .filter(mr -> validator.isEmpty() || !mr.startsWith("!"))
                  .toList());
          try (LockedHistory history = EditingCommands.lock(call, file)) {
            SFile old = file.read();
            Delta delta = Protection.changeable(file, old, sid, call.caller());
            history.replace(out -> Rewrite.commentary(old, delta, change, out));
          }
        });
  }
}
