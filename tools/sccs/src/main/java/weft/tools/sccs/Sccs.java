package weft.tools.sccs;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import weft.files.FileNames;
import weft.sccs.format.SccsException;
import weft.tools.sccs.commands.Admin;
import weft.tools.sccs.commands.Cdc;
import weft.tools.sccs.commands.Comb;
import weft.tools.sccs.commands.DeltaCommand;
import weft.tools.sccs.commands.Get;
import weft.tools.sccs.commands.Prs;
import weft.tools.sccs.commands.Prt;
import weft.tools.sccs.commands.Rmdel;
import weft.tools.sccs.commands.Sact;
import weft.tools.sccs.commands.SccsCvt;
import weft.tools.sccs.commands.SccsDiff;
import weft.tools.sccs.commands.Unget;
import weft.tools.sccs.commands.Val;
import weft.tools.sccs.invocation.ExtendedOptions;
import weft.tools.sccs.invocation.HistoryNames;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.rcs.RcsToSccs;

/** {@code sccs}: finds each file's history, and runs a command or a sequence of them on it. */
final class Sccs {
  /** The statuses of sysexits.h, which the historic front end uses. */
  static final int USAGE = 64;

  static final int NO_INPUT = 66;

  private static final String SYNTAX = "rRONTd:p:";
  private static final Set<String> NEVER_RECURSIVE =
      Set.of(
          "create",
          "editor",
          "enter",
          "fix",
          "help",
          "histfile",
          "init",
          "istext",
          "rcs2sccs",
          "root",
          "sccsdiff",
          "what");

  private static final Set<String> FOR_WORKSPACES =
      Set.of("add", "commit", "remove", "rename", "status");

  private Sccs() {}

  static int run(Invocation call) throws IOException {
    List<String> words = call.arguments();
    int at = 0;
    while (at < words.size() && words.get(at).startsWith("-")) {
      at += SplitArguments.takesNextWord(words.get(at), SYNTAX) ? 2 : 1;
    }
    at = Math.min(at, words.size());
    Options options = Options.parse(words.subList(0, at), SYNTAX);

    if (at == words.size()) {
      return usage(call, new SccsException("sc1", "no subcommand was given"));
    }
    String subcommand = words.get(at);
    // A PROJECTDIR left over in a profile must not lead a workspace's user back to the old tree.
    OptionalInt served =
        options.has('d') || options.has('p')
            ? OptionalInt.empty()
            : ServedSccs.run(
                call, options.has('R'), subcommand, words.subList(at + 1, words.size()));
    if (served.isPresent()) {
      return served.getAsInt();
    }
    HistoryNames names = HistoryNames.of(call, options);
    FrontEnd front =
        new FrontEnd(
            call,
            names,
            options.has('R'),
            "",
            options.lastIndexOf('N') > options.lastIndexOf('O') || names.project() != null,
            options.has('T'),
            '\n');
    if (front.recursive() && NEVER_RECURSIVE.contains(subcommand)) {
      throw new SccsException("cm8", subcommand + " cannot be used with -R");
    }
    if (front.recursive()
        && (!front.names().root().isEmpty() || front.names().folder().contains("/"))) {
      throw new SccsException(
          "cm8", "-R needs the histories beside the files, so no -d, PROJECTDIR or path in -p");
    }
    return run(front, subcommand, words.subList(at + 1, words.size()));
  }

  private static int run(FrontEnd front, String subcommand, List<String> words) throws IOException {
    return switch (subcommand) {
      case "admin" -> pass(front, "admin", Admin.SYNTAX, words);
      case "cdc" -> pass(front, "cdc", Cdc.SYNTAX, words);
      case "comb" -> pass(front, "comb", Comb.SYNTAX, words);
      case "cvt" -> pass(front, "sccscvt", SccsCvt.SYNTAX, words);
      case "delta" -> pass(front, "delta", DeltaCommand.SYNTAX, words);
      case "get" -> pass(front, "get", Get.SYNTAX, words);
      case "edit" ->
          pass(front, "get", Get.SYNTAX, Stream.concat(Stream.of("-e"), words.stream()).toList());
      case "prs" -> pass(front, "prs", Prs.SYNTAX, words);
      case "prt" -> pass(front, "prt", Prt.SYNTAX, words);
      case "rmdel" -> pass(front, "rmdel", Rmdel.SYNTAX, words);
      case "sact" -> pass(front, "sact", Sact.SYNTAX, words);
      case "sccsdiff" -> pass(front, "sccsdiff", SccsDiff.SYNTAX, words);
      case "unget" -> pass(front, "unget", Unget.SYNTAX, words);
      case "val" -> pass(front, "val", Val.SYNTAX, words);
      case "what" -> Classic.run(front.call().of("what", words));
      case "help" ->
          Classic.run(front.call().of("sccshelp", words.isEmpty() ? List.of("sccs") : words));
      case "create", "enter" -> SccsCreate.run(front, words, subcommand.equals("create"));
      case "delget", "deledit" ->
          SccsEdits.deltaThenGet(front, words, subcommand.equals("deledit"));
      case "branch" -> SccsEdits.branch(front, words);
      case "fix" -> SccsEdits.fix(front, words);
      case "unedit" -> SccsEdits.unedit(front, words);
      case "check", "clean", "info", "tell" -> SccsSurvey.run(front, subcommand, words);
      case "diffs", "ldiffs" -> SccsReports.diffs(front, words);
      case "print" -> SccsReports.print(front, words);
      case "log" -> SccsReports.log(front, words);
      case "editor" -> SccsEditor.run(front, words);
      case "init" -> SccsProjects.init(front.call(), words);
      case "root" -> SccsProjects.root(front.call(), words);
      case "rcs2sccs" -> RcsToSccs.run(front.call(), front.names(), words);
      case "histfile" -> SccsReports.histfile(front, words);
      case "istext" -> SccsReports.istext(front.call(), words);
      default -> usage(front.call(), refusal(subcommand));
    };
  }

  private static SccsException refusal(String subcommand) {
    if (FOR_WORKSPACES.contains(subcommand)) {
      return new SccsException(
          "cm9", subcommand + " is supported only in a workspace, which `weft checkout` makes");
    }
    return new SccsException("sc1", "unknown subcommand " + subcommand);
  }

  static int usage(Invocation call, SccsException cause) {
    call.complain(null, cause);
    return USAGE;
  }

  private static int pass(FrontEnd front, String command, String syntax, List<String> words)
      throws IOException {
    SplitArguments split;
    try {
      split = SplitArguments.split(words, syntax);
    } catch (SccsException _) {
      // The command refuses that last option with its own status.
      return Classic.run(front.call().of(command, List.of(words.getLast())));
    }
    if (!front.recursive() && split.options().stream().anyMatch(word -> word.startsWith("-N"))) {
      // The command then finds the histories by itself.
      return front.run(command, split.options(), split.operands());
    }
    Options options;
    try {
      options =
          command.equals("sccsdiff")
              ? new Options(List.of(), List.of())
              : Options.parse(split.options(), syntax, "--salvage", "-keep");
    } catch (SccsException | Options.HelpWanted | Options.VersionWanted _) {
      // The command gives its own help or reason, with its own status.
      return front.run(command, split.options(), List.of());
    }
    if (front.recursive() && (command.equals("delta") || command.equals("cdc"))) {
      requireComment(options);
    }
    FrontEnd listing = front.withSeparator(ExtendedOptions.listSeparator(options));
    boolean besideFiles =
        Set.of("get", "delta", "unget").contains(command)
            && !options.has('G')
            && !options.has('C')
            && options.values('X').stream().noneMatch(list -> list.contains("gpath="));
    if (front.plainNames() && !front.recursive() && !besideFiles) {
      // Paths in its options start at the current directory.
      return front.run(
          command,
          split.options(),
          listing.plainHistories(
              split.operands(), command.equals("admin") && (options.has('i') || options.has('n'))));
    }
    if (command.equals("delta") || command.equals("unget")) {
      front.requireWorkingFilesHere(split.operands());
    }
    return listing.forEachFolder(
        split.operands(),
        command.equals("delta") || command.equals("unget") || command.equals("sact"),
        (here, histories) -> {
          // A command names its file only if it has several.
          if (histories.size() == 1
              && command.equals("get")
              && front.plainNames()
              && (front.recursive() || split.operands().size() > 1)
              && !options.has('s')
              && !options.has('p')) {
            here.call()
                .io()
                .print(
                    "\n"
                        + here.folder()
                        + FileNames.baseName(histories.getFirst()).substring(2)
                        + ":\n");
          }
          return here.run(command, split.options(), histories);
        });
  }

  /**
   * Each directory runs the command anew, and only the first could read a comment from the input.
   */
  static void requireComment(Options options) throws SccsException {
    if (!options.has('y')) {
      throw new SccsException("cm8", "with -R, give the comment with -y");
    }
  }
}
