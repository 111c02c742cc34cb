package weft.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import weft.cli.accounts.LoginCommands;
import weft.cli.accounts.TokenCommands;
import weft.cli.accounts.UserCommands;
import weft.cli.archive.AgentCommands;
import weft.cli.archive.ArchiveCommands;
import weft.cli.archive.DiscCommands;
import weft.cli.archive.HealCommand;
import weft.cli.archive.PlanCommands;
import weft.cli.archive.RecoverCommand;
import weft.cli.archive.RestoreCommand;
import weft.cli.context.Action;
import weft.cli.context.Arguments;
import weft.cli.context.Context;
import weft.cli.history.AuditCommand;
import weft.cli.history.ChangelogCommand;
import weft.cli.history.CommentCommand;
import weft.cli.history.GrepCommand;
import weft.cli.history.LocksCommand;
import weft.cli.history.LogCommand;
import weft.cli.history.PurgeCommand;
import weft.cli.history.RefCommands;
import weft.cli.history.RevisionCommands;
import weft.cli.history.RuleCommands;
import weft.cli.history.SettingsCommand;
import weft.cli.history.UnlockCommand;
import weft.cli.server.BackupCommands;
import weft.cli.server.DeadLetterCommands;
import weft.cli.server.DoctorCommand;
import weft.cli.server.ProjectCommands;
import weft.cli.server.ServiceCommands;
import weft.cli.server.StackCommands;
import weft.cli.server.WebhookCommands;
import weft.cli.transfer.ExportCommand;
import weft.cli.transfer.ImportCommand;
import weft.cli.workspace.CheckinCommand;
import weft.cli.workspace.CheckoutCommand;
import weft.cli.workspace.DiffCommand;
import weft.cli.workspace.EditCommand;
import weft.cli.workspace.MergeCommands;
import weft.cli.workspace.PickCommands;
import weft.cli.workspace.StagingCommands;
import weft.cli.workspace.StashCommands;
import weft.cli.workspace.StatusCommand;
import weft.files.Platform;
import weft.model.InvalidValueException;
import weft.model.ProjectName;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/** Reads any command line with picocli, and gives the help. */
@Command(
    name = "weft",
    description = "Version control whose history outlives its servers.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "`weft COMMAND --help` describes a command. WEFT_URL and WEFT_TOKEN name the",
      "server and the user; unset, they mean the embedded stack in WEFT_HOME."
    })
public final class CommandParser {
  private static final int USAGE = 2;

  /** They need the server's jars, a drive, or the modes of an s-file tree. */
  private static final Set<String> ONLY_ON_LINUX =
      Set.of(
          "demo", "up", "down", "service", "import", "export", "restore", "recover", "heal", "disc",
          "backup", "links");

  private static final List<Class<?>> COMMANDS =
      List.of(
          Demo.class,
          StackCommands.Up.class,
          StackCommands.Down.class,
          ServiceCommands.class,
          ImportCommand.class,
          CheckoutCommand.class,
          MergeCommands.UpdateFiles.class,
          EditCommand.class,
          StagingCommands.Unedit.class,
          StagingCommands.Add.class,
          StagingCommands.Remove.class,
          StagingCommands.Move.class,
          StagingCommands.Revert.class,
          StatusCommand.class,
          DiffCommand.class,
          CheckinCommand.class,
          RefCommands.Branch.class,
          RefCommands.Tag.class,
          MergeCommands.Merge.class,
          PickCommands.Pick.class,
          PickCommands.Undo.class,
          StashCommands.class,
          MergeCommands.Resolve.class,
          PickCommands.Diverge.class,
          LogCommand.class,
          GrepCommand.class,
          CommentCommand.class,
          RevisionCommands.Cat.class,
          RevisionCommands.ShowBlame.class,
          LocksCommand.class,
          UnlockCommand.class,
          ChangelogCommand.class,
          CompletionCommand.class,
          ProjectCommands.class,
          ExportCommand.class,
          AuditCommand.class,
          PurgeCommand.class,
          RuleCommands.Rules.class,
          SettingsCommand.class,
          ArchiveCommands.class,
          PlanCommands.class,
          AgentCommands.Agents.class,
          RestoreCommand.class,
          RecoverCommand.class,
          HealCommand.class,
          DiscCommands.class,
          UserCommands.class,
          TokenCommands.class,
          LoginCommands.Login.class,
          LoginCommands.Logout.class,
          DoctorCommand.class,
          BackupCommands.class,
          DeadLetterCommands.class,
          WebhookCommands.class,
          LinksCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", description = "Show the release.")
  boolean version;

  private CommandParser() {}

  static int run(Context context, String... arguments) throws IOException {
    try {
      return dispatch(context, arguments);
    } catch (ParameterException e) {
      context
          .terminal()
          .problem(
              String.valueOf(e.getMessage()),
              "see `" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help`");
      return USAGE;
    }
  }

  private static int dispatch(Context context, String... arguments) throws IOException {
    CommandParser top = new CommandParser();
    ParseResult parsed = parser(top, arguments).parseArgs(arguments);
    CommandLine last = parsed.asCommandLineList().getLast();
    if (parsed.asCommandLineList().stream().anyMatch(CommandLine::isUsageHelpRequested)) {
      context
          .terminal()
          .bytes()
          .write(last.getUsageMessage(CommandLine.Help.Ansi.OFF).getBytes(UTF_8));
      return Action.OK;
    }
    if (top.version) {
      context.terminal().line("weft " + Weft.class.getPackage().getImplementationVersion());
      return Action.OK;
    }
    if (!Platform.LINUX && arguments.length > 0 && ONLY_ON_LINUX.contains(arguments[0])) {
      throw Problem.Kind.INVALID.because(
          "`weft " + arguments[0] + "` runs only on Linux", "run it on the server");
    }
    if (last.getCommand() instanceof Action action) {
      return action.run(context);
    }
    throw new ParameterException(
        last, "give a command: " + String.join(", ", last.getSubcommands().keySet()));
  }

  public static CommandLine whole() {
    return parser(new CommandParser());
  }

  static CommandLine parserFor(String command) {
    return parser(new CommandParser(), command);
  }

  /** Reflection is most of picocli's start-up, so a known command is loaded alone. */
  private static CommandLine parser(CommandParser top, String... arguments) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type ->
                    arguments.length > 0
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
            .limit(1)
            .toList();
    CommandLine parser = new CommandLine(top);
    if (named.isEmpty() && arguments.length > 0 && !arguments[0].startsWith("-")) {
      throw new ParameterException(
          parser, "'" + arguments[0] + "' is not a command of this release");
    }
    (named.isEmpty() ? COMMANDS : named).forEach(parser::addSubcommand);
    return parser
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setAllowOptionsAsOptionParameters(true)
        .setAllowSubcommandsAsOptionParameters(true)
        .registerConverter(ProjectName.class, text -> parsed(text, ProjectName::new))
        .registerConverter(Path.class, text -> parsed(text, Arguments::path))
        .registerConverter(Sid.class, text -> parsed(text, Sid::parse));
  }

  private static <T> T parsed(String text, Function<String, T> parse) {
    try {
      return parse.apply(text);
    } catch (InvalidValueException e) {
      throw new TypeConversionException(
          e.getMessage() + "; " + ProblemException.of(e).problem().hint());
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }
}
