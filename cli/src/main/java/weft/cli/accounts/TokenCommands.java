package weft.cli.accounts;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.Plural;
import weft.protocol.Problem;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.Token;
import weft.workspace.client.Accounts;

/** The commands for tokens. */
@Command(
    name = "token",
    description = "Manage tokens.",
    subcommands = {
      TokenCommands.Create.class,
      TokenCommands.ListTokens.class,
      TokenCommands.Revoke.class
    })
public final class TokenCommands {
  static final class Owner {
    @Option(
        names = "--user",
        paramLabel = "NAME",
        description = "Another user's, for administrators.")
    @Nullable String user;

    String name(Accounts accounts) {
      return user == null ? accounts.me().name() : user;
    }
  }

  @Command(
      name = "create",
      description = "Issue a token, and print only it. It cannot be shown again.")
  static final class Create implements Action {
    @Mixin Owner owner = new Owner();

    @Option(names = "--label", paramLabel = "TEXT", description = "What it is for.")
    @Nullable String label;

    @Option(
        names = "--days",
        paramLabel = "N",
        description = "When it expires. Default: " + NewToken.DEFAULT_DAYS + ".")
    @Nullable Integer days;

    @Override
    public int run(Context context) throws IOException {
      Accounts accounts = context.gateway().accounts();
      context
          .terminal()
          .line(accounts.issueToken(owner.name(accounts), new NewToken(label, days)).token());
      return OK;
    }
  }

  @Command(name = "list", description = "List tokens, oldest first.")
  static final class ListTokens implements Action {
    @Mixin Owner owner = new Owner();

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      Accounts accounts = context.gateway().accounts();
      Stream<Token> tokens =
          accounts.tokens(owner.name(accounts)).stream()
              .sorted(Comparator.comparing(Token::created));
      if (json) {
        context.terminal().json(tokens);
      } else {
        context
            .terminal()
            .table(
                List.of("ID", "CREATED", "EXPIRES", "LABEL"),
                tokens
                    .map(
                        token ->
                            List.of(
                                token.id().toString(),
                                Terminal.time(token.created()),
                                token.expires() == null ? "never" : Terminal.time(token.expires()),
                                token.label()))
                    .toList());
      }
      return OK;
    }
  }

  @Command(
      name = "revoke",
      description = "End a token, and the browser sessions that came from it.")
  static final class Revoke implements Action {
    @Mixin Owner owner = new Owner();

    @Parameters(
        paramLabel = "ID",
        description = "As `weft token list` shows it; its start will do.")
    String id = "";

    @Override
    public int run(Context context) throws IOException {
      Accounts accounts = context.gateway().accounts();
      String user = owner.name(accounts);
      List<Token> found =
          accounts.tokens(user).stream()
              .filter(
                  token ->
                      !id.isEmpty()
                          && token.id().toString().startsWith(id.toLowerCase(Locale.ROOT)))
              .toList();
      if (found.size() != 1) {
        // The text is not repeated, since it may be a token.
        throw Problem.Kind.INVALID.because(
            user + " has " + Plural.count(found.size(), "token") + " whose id starts that way",
            "`weft token list` shows the ids");
      }
      accounts.revokeToken(user, found.getFirst().id());
      context.terminal().line("Revoked " + user + "'s token " + found.getFirst().id());
      return OK;
    }
  }
}
