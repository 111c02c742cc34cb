package weft.tools.sccs.commands;

import java.io.IOException;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.format.Cutoff;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.report.DataSpec;
import weft.sccs.report.DeltaRange;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.FileBatches;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** Prints parts of s-files in a format of the user's. */
public final class Prs {
  public static final String SYNTAX = "ac:d:elq?r?" + FileNaming.SYNTAX;

  private final Invocation call;
  private final Options options;
  private final @Nullable Sid sid;
  private final @Nullable LocalDateTime cutoff;

  /** The last of -e and -l, or empty. */
  private final String direction;

  private Prs(Invocation call, Options options) throws SccsException {
    this.call = call;
    this.options = options;
    String wanted = options.value('r').orElse("");
    sid = wanted.isEmpty() ? null : DeltaRange.wholeSid(wanted);
    cutoff = options.has('c') ? Cutoff.parse(options.values('c').getLast()) : null;
    int earlier = options.lastIndexOf('e');
    int later = options.lastIndexOf('l');
    direction = earlier > later ? "e" : later > earlier ? "l" : "";
  }

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "");

    try {
      var _ = new Prs(call, options);
    } catch (SccsException e) {
      call.complain(null, e);
      return ReportingCommands.BAD_VALUE;
    }
    FileNaming naming = FileNaming.of(options, "++");
    List<String> names = naming.histories(call, options.operands());
    if (naming.has("++")) {
      return Operands.forEach(
          call,
          names,
          file ->
              new Prs(
                      call,
                      options.with(
                          'r', naming.nextSid(file, Optional.empty()).orElseThrow().toString()))
                  .print(file));
    }
    return FileBatches.reading(
        call, names, (lane, some) -> Operands.forEach(lane, some, new Prs(lane, options)::print));
  }

  private void print(HistoryFile history) throws IOException {
    SFile file = ReportingCommands.readSound(history);
    DeltaRange range = select(file);
    if (!options.has('d') && !options.has('r') && direction.isEmpty()) {
      call.io().print(history.name() + ":\n\n");
    }
    String format = options.value('d').orElse(DataSpec.DEFAULT);
    DataSpec spec = new DataSpec(history, file, delta -> get(history, delta), call.io().out());
    for (Delta delta : range.deltas()) {
      spec.write(format, delta);
    }
  }

  private DeltaRange select(SFile file) throws SccsException {
    DeltaRange all = DeltaRange.of(file, options.has('a'));
    if (cutoff != null) {
      all = direction.equals("l") ? all.notBefore(cutoff) : all.notAfter(cutoff);
    }
    if (sid == null) {
      boolean newestOnly =
          direction.isEmpty()
              ? options.has('r') || options.has('d')
              : direction.equals("l") && options.has('r');
      return newestOnly ? all.newest() : all;
    }
    if (all.only(sid).deltas().isEmpty()) {
      throw new SccsException("pr2", "the SID " + sid + " does not exist");
    }
    return switch (direction) {
      case "e" -> all.from(sid);
      case "l" -> all.downTo(sid);
      default -> all.only(sid);
    };
  }

  private void get(HistoryFile history, Delta delta) throws IOException {
    List<String> words = List.of("-s", "-p", "-a" + delta.serial(), "--", history.name());
    if (!delta.removed() && ExitStatus.of(call.of("get", words), Get::run) != ExitStatus.OK) {
      throw new SccsException("pr3", "get could not give " + delta.sid() + " for :GB:");
    }
  }
}
