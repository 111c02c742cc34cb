package weft.cli;

import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import weft.protocol.accounts.NewUser;

/** The commands for accounts. */
@Command(name = "user", description = "Manage users.", subcommands = UserCommands.Add.class)
final class UserCommands {
  @Command(
      name = "add",
      description = "Create a user who may write to every project, and print only the token.")
  static final class Add implements Action {
    @Parameters(paramLabel = "NAME")
    String name = "";

    @Override
    public int run(Context context) throws IOException {
      context.terminal().line(context.gateway().addUser(new NewUser(name)).token());
      return OK;
    }
  }
}
