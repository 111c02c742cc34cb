package weft.tools.sccs.commands;

import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.format.Cutoff;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.report.DeltaRange;
import weft.sccs.report.FixedReport;
import weft.sccs.report.FixedReport.Detail;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** Prints parts of s-files in a fixed format. */
public final class Prt {
  public static final String SYNTAX = "abc:defir:stuy?" + FileNaming.SYNTAX;

  private final Invocation call;
  private final Options options;
  private final @Nullable Sid oldestSid;
  private final @Nullable LocalDateTime oldest;
  private final @Nullable LocalDateTime newest;

  private Prt(Invocation call, Options options) throws SccsException {
    this.call = call;
    this.options = options;
    if (options.has('c') && options.has('r')) {
      throw new SccsException("cm8", "-c and -r cannot be used together");
    }
    String wanted = options.value('y').orElse("");
    oldestSid = wanted.isEmpty() ? null : DeltaRange.wholeSid(wanted);
    oldest = options.has('c') ? Cutoff.parse(options.values('c').getLast()) : null;
    newest = options.has('r') ? Cutoff.parse(options.values('r').getLast()) : null;
  }

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "");

    Prt prt;
    try {
      prt = new Prt(call, options);
    } catch (SccsException e) {
      call.complain(null, e);
      return ReportingCommands.BAD_VALUE;
    }
    return Operands.forEach(
        call, FileNaming.of(options, "").histories(call, options.operands()), prt::print);
  }

  private void print(HistoryFile history) throws IOException {
    boolean oneLineEach = hasAny("cry");
    call.io().print(FixedReport.heading(history.name(), oneLineEach));
    SFile file = ReportingCommands.readSound(history);
    FixedReport report = new FixedReport(history.name(), file, call.io().out());

    if (hasAny("de") || !hasAny("bftu")) {
      report.deltas(select(file), detail(), oneLineEach);
    }
    if (hasAny("ue")) {
      report.users();
    }
    if (hasAny("fe")) {
      report.flags();
    }
    if (hasAny("te")) {
      report.description();
    }
    if (hasAny("b")) {
      report.body();
    }
  }

  private DeltaRange select(SFile file) {
    DeltaRange range = DeltaRange.of(file, options.has('a'));
    if (options.has('y')) {
      Optional<Sid> last =
          Optional.ofNullable(oldestSid).or(() -> DeltaRange.of(file, false).newestSid());
      range = last.map(range::downTo).orElse(range);
    }
    if (oldest != null) {
      range = range.untilBefore(oldest);
    }
    return newest == null ? range : range.notAfter(newest);
  }

  private Detail detail() {
    Detail detail = options.has('e') ? Detail.LISTS : Detail.COMMENTS;
    for (Options.Option option : options.given()) {
      switch (option.name()) {
        case "s" -> detail = Detail.SUMMARY;
        case "i" -> detail = Detail.LISTS;
        default -> {}
      }
    }
    return detail;
  }

  private boolean hasAny(String letters) {
    return letters.chars().anyMatch(letter -> options.has((char) letter));
  }
}
