package weft.tools.sccs.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.model.Sid;
import weft.sccs.SidSpec;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.LockedHistory;
import weft.sccs.local.WorkingFile;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;

/** What the commands that change an s-file, or use its p-file, share. */
final class EditingCommands {
  private EditingCommands() {}

  /**
   * Parses the command line. {@code foreign} has the letters of Schily's options that are refused.
   */
  static Options options(Invocation call, String syntax, String foreign, String... longFlags)
      throws SccsException {
    Options options =
        Options.parse(call.arguments(), syntax + foreign.replace("", "?").substring(1), longFlags);
    for (Options.Option option : options.given()) {
      if (foreign.contains(option.name())) {
        throw new SccsException(
            "cm9",
            "-"
                + option.name()
                + " is not supported: "
                + (option.name().equals("z")
                    ? "no manual says how CMF's MR numbers work"
                    : "a delta is always checked against the working file"));
      }
    }
    return options;
  }

  /** The value of {@code -r}. An empty one counts as none, since scripts pass {@code -r$SID}. */
  static Optional<SidSpec> sid(Options options) throws SccsException {
    String text = options.value('r').orElse("");
    return text.isEmpty() ? Optional.empty() : Optional.of(SidSpec.parse(text));
  }

  static SidSpec requiredSid(Options options) throws SccsException {
    return sid(options).orElseThrow(() -> new SccsException("rc1", "-r must name the delta"));
  }

  /** What goes before a file's report: its name, unless it is the only operand. */
  static String heading(Options options, HistoryFile file) {
    List<String> operands = options.operands();
    boolean alone =
        operands.size() == 1
            && (operands.getFirst().equals(file.name())
                || (options.has('N') && operands.getFirst().endsWith(file.workingName())));
    return alone ? "" : "\n" + file.name() + ":\n";
  }

  /** Locks a history that must exist. */
  static LockedHistory lock(Invocation call, HistoryFile file) throws IOException {
    requireExisting(file);
    return LockedHistory.lock(file, call.caller());
  }

  static void requireExisting(HistoryFile file) throws NoSuchFileException {
    if (!Files.exists(file.path())) {
      throw new NoSuchFileException(file.name());
    }
  }

  /** Replaces a working file by what {@code get} gives, after {@code -N+}. */
  static void getAgain(
      Invocation call, Options options, HistoryFile file, WorkingFile working, Sid sid)
      throws IOException {
    List<String> words = new ArrayList<>(List.of("-s", "-r" + sid, "-G" + working.name()));
    for (Options.Option option : options.given()) {
      if ("koqw".contains(option.name())) {
        words.add("-" + option.name() + option.value());
      }
    }
    words.addAll(List.of("--", file.name()));
    if (ExitStatus.of(call.of("get", words), Get::run) != ExitStatus.OK) {
      throw new SccsException(
          "cm10", "it is stored, but " + working.name() + " could not be got again");
    }
  }

  static void warnOfNoKeywords(Invocation call, HistoryFile file) {
    call.warn(file.name(), "No id keywords (cm7)");
  }
}
