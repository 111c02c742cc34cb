package weft.cli.accounts;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.User;
import weft.protocol.locks.Lock;
import weft.workspace.client.Accounts;
import weft.workspace.state.SelectedPaths;

/** The commands for users and their roles. */
@Command(
    name = "user",
    description = "Manage users and their roles.",
    subcommands = {
      UserCommands.Add.class,
      UserCommands.Me.class,
      UserCommands.ListUsers.class,
      UserCommands.GrantRole.class,
      UserCommands.Revoke.class,
      UserCommands.Disable.class,
      UserCommands.Enable.class
    })
public final class UserCommands {
  private static final String ROLES = "reader, writer, operator or administrator";

  static final class Target {
    @Parameters(index = "0", paramLabel = "NAME")
    String name = "";

    @Option(
        names = "--project",
        paramLabel = "PROJECT",
        description = "On this project. Default: on all, present and future.")
    @Nullable ProjectName project;

    @Option(
        names = "--path",
        paramLabel = "DIR",
        description = "Only on this folder of the project, named from its root.")
    @Nullable String folder;

    @Nullable ProjectPath path() {
      if (folder != null && project == null) {
        throw Problem.Kind.INVALID.because(
            "--path needs --project", "name the project that has " + folder);
      }
      return folder == null
          ? null
          : SelectedPaths.of(List.of(folder)).roots().stream()
              .findFirst()
              .orElseThrow(
                  () ->
                      Problem.Kind.INVALID.because(
                          "'" + folder + "' is the whole project", "leave out --path"));
    }
  }

  @Command(name = "add", description = "Create a user, and print only the token.")
  static final class Add implements Action {
    @Mixin Target target = new Target();

    @Option(names = "--role", paramLabel = "ROLE", description = ROLES + ". Default: writer.")
    String role = "writer";

    @Override
    public int run(Context context) throws IOException {
      context
          .terminal()
          .line(
              context
                  .gateway()
                  .addUser(new NewUser(target.name, role(role), target.project, target.path()))
                  .token());
      return OK;
    }
  }

  @Command(name = "me", description = "Show who you are, on which server, with which roles.")
  static final class Me implements Action {
    @Override
    public int run(Context context) throws IOException {
      User user = context.gateway().accounts().me();
      context.terminal().line(user.name() + " at " + context.server() + ": " + roles(user));
      return OK;
    }
  }

  @Command(name = "list", description = "List the users and their roles.")
  static final class ListUsers implements Action {
    @Option(
        names = "--project",
        paramLabel = "PROJECT",
        description = "Only the roles that were given on this project itself.")
    @Nullable ProjectName project;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      Accounts accounts = context.gateway().accounts();
      if (json) {
        context
            .terminal()
            .json(project == null ? accounts.users().stream() : accounts.members(project).stream());
      } else {
        context
            .terminal()
            .table(
                List.of("USER", "ROLES"),
                project == null
                    ? accounts.users().stream()
                        .map(
                            user ->
                                List.of(
                                    user.name(),
                                    (user.disabled() ? "disabled; " : "") + roles(user)))
                        .toList()
                    : accounts.members(project).stream()
                        .map(
                            member ->
                                List.of(
                                    member.user(),
                                    member.role().word()
                                        + (member.path() == null ? "" : " on " + member.path())))
                        .toList());
      }
      return OK;
    }
  }

  @Command(
      name = "grant",
      description = "Set a user's role, in place of the one that they had there.")
  static final class GrantRole implements Action {
    @Mixin Target target = new Target();

    @Parameters(index = "1", paramLabel = "ROLE", description = ROLES + ".")
    String role = "";

    @Override
    public int run(Context context) throws IOException {
      context
          .gateway()
          .accounts()
          .grant(new Member(target.name, role(role), target.path()), target.project);
      context
          .terminal()
          .line(
              target.name
                  + " has the role "
                  + new Grant(role(role), target.project, target.path()).inWords());
      return OK;
    }
  }

  @Command(name = "revoke", description = "Take away one role of a user's. Their others stay.")
  static final class Revoke implements Action {
    @Mixin Target target = new Target();

    @Override
    public int run(Context context) throws IOException {
      context.gateway().accounts().revoke(target.name, target.project, target.path());
      context
          .terminal()
          .line(
              "Took away "
                  + target.name
                  + "'s role on "
                  + Grant.place(target.project, target.path()));
      return OK;
    }
  }

  @Command(
      name = "disable",
      description = "Refuse all of a user's tokens and sessions. Their locks stay.")
  static final class Disable implements Action {
    @Parameters(paramLabel = "NAME")
    String name = "";

    @Override
    public int run(Context context) throws IOException {
      return setDisabled(context, name, true);
    }
  }

  @Command(name = "enable", description = "Let a disabled user in again.")
  static final class Enable implements Action {
    @Parameters(paramLabel = "NAME")
    String name = "";

    @Override
    public int run(Context context) throws IOException {
      return setDisabled(context, name, false);
    }
  }

  static String roles(User user) {
    return user.grants().isEmpty()
        ? "no role"
        : user.grants().stream().map(Grant::inWords).collect(Collectors.joining(", "));
  }

  private static int setDisabled(Context context, String name, boolean disabled)
      throws IOException {
    context.gateway().accounts().setDisabled(name, disabled);
    context.terminal().line(name + (disabled ? " is disabled" : " is enabled"));
    List<Lock> locks = disabled ? context.gateway().locksOf(name) : List.of();
    for (Lock lock : locks) {
      context
          .terminal()
          .line(
              name
                  + " still holds "
                  + lock.path()
                  + " in "
                  + lock.project()
                  + Terminal.on(lock.branch()));
    }
    if (!locks.isEmpty()) {
      context.terminal().line("`weft unlock --user " + name + " --reason TEXT` frees them");
    }
    return Action.OK;
  }

  private static Role role(String word) {
    return Stream.of(Role.values())
        .filter(role -> role.word().equalsIgnoreCase(word))
        .findFirst()
        .orElseThrow(
            () -> Problem.Kind.INVALID.because("'" + word + "' is not a role", "use " + ROLES));
  }
}
