package weft.tools.sccs.commands;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.files.FileNames;
import weft.files.SavedText;
import weft.sccs.format.Oddity;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.report.Validation;
import weft.sccs.report.Validation.Fault;
import weft.sccs.report.Validation.Finding;
import weft.sccs.report.Validation.Verdict;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.FileBatches;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;

/** Checks s-files. Its exit status has a bit for each kind of fault. */
public final class Val {
  public static final String SYNTAX = "hm:r:svy:T" + FileNaming.SYNTAX;

  private Val() {}

  public static int run(Invocation call) throws IOException {
    if (!call.arguments().equals(List.of("-"))) {
      return check(call, call.arguments(), "");
    }
    int status = ExitStatus.OK;
    for (String line = call.io().readUntil('\n'); line != null; line = call.io().readUntil('\n')) {
      String words = SavedText.withoutMark(line).strip();
      if (words.indexOf(0) >= 0) {
        call.complain(null, new SccsException("cm4", "a line of standard input has a NUL byte"));
        status |= Fault.UNREADABLE.bit();
      } else if (!words.isEmpty()) {
        status |= check(call, List.of(words.split("[ \t]+", -1)), words + "\n\n");
      }
    }
    return status;
  }

  /** {@code heading} repeats a line of standard input above its first finding; else it is empty. */
  private static int check(Invocation call, List<String> words, String heading) throws IOException {
    Options options;
    FileNaming naming;
    try {
      options = parse(call.of("val", words));
      naming = FileNaming.of(options, "");
    } catch (SccsException e) {
      call.complain(null, e);
      return Fault.BAD_OPTION.bit();
    }

    if (options.operands().isEmpty()) {
      if (!options.has('s')) {
        call.complain(null, new SccsException("cm3", "no SCCS file was named"));
      }
      return Fault.NO_FILE.bit();
    }
    Validation validation =
        new Validation(
            options.value('m'), options.value('y'), options.value('r'), options.has('h'));
    StringBuilder pending = new StringBuilder(heading);
    FileBatches.Batch batch =
        (lane, some) -> {
          int status = ExitStatus.OK;
          for (String name : some) {
            if (options.has('v')) {
              status |= printVersion(lane, name);
              continue;
            }
            Verdict verdict = validation.of(lane.directory(), name);
            for (Finding finding : verdict.findings()) {
              status |= finding.fault().bit();
              if (!options.has('s')) {
                lane.io().print(indent(heading, pending) + name + ": " + finding.text() + "\n");
              }
            }
            warn(lane, options, name, verdict.oddities());
          }
          return status;
        };
    int status = ExitStatus.OK;
    List<String> names = new ArrayList<>();
    // Only a directory can fail here, and then it should not keep the others from being checked.
    boolean onlyHistories =
        options.operands().stream()
            .allMatch(name -> HistoryFile.isHistoryName(FileNames.baseName(name)));
    for (List<String> some :
        onlyHistories
            ? List.of(options.operands())
            : options.operands().stream().map(List::of).toList()) {
      try {
        names.addAll(naming.histories(call, some));
      } catch (SccsException e) {
        call.complain(null, e);
        status |= Fault.UNREADABLE.bit();
      }
    }
    return status
        | (heading.isEmpty() ? FileBatches.reading(call, names, batch) : batch.on(call, names));
  }

  private static int printVersion(Invocation call, String name) {
    try {
      String version =
          Validation.version(call.resolve(name))
              .orElseThrow(() -> new SccsException("co1", "it is not an SCCS file"));
      call.io().print("SCCS " + version + " " + name + "\n");
      return ExitStatus.OK;
    } catch (IOException e) {
      call.complain(name, e);
      return Fault.UNREADABLE.bit();
    }
  }

  private static String indent(String heading, StringBuilder pending) {
    if (heading.isEmpty()) {
      return "";
    }
    String start = pending + "    ";
    pending.setLength(0);
    return start;
  }

  private static void warn(Invocation call, Options options, String name, List<Oddity> oddities) {
    for (Oddity oddity : oddities) {
      if (options.has('T') || (!options.has('s') && !oddity.kind().isCommon())) {
        call.warn(name, new String(oddity.detail().getBytes(UTF_8), ISO_8859_1));
      }
    }
  }

  private static Options parse(Invocation call) throws SccsException {
    Options options = EditingCommands.options(call, SYNTAX, "");
    Set<String> seen = new HashSet<>();
    for (Options.Option option : options.given()) {
      if (!seen.add(option.name())) {
        throw new SccsException("va1", "-" + option.name() + " was given twice");
      }
    }
    return options;
  }
}
