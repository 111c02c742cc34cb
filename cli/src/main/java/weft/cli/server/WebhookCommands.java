package weft.cli.server;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.protocol.webhooks.ProjectHook;

/** The commands for a project's webhooks. */
@Command(
    name = "webhook",
    description =
        "Tell other programs of check-ins, tags and locks. It is for administrators of all projects.",
    subcommands = {
      WebhookCommands.Add.class,
      WebhookCommands.Show.class,
      WebhookCommands.Remove.class
    })
public final class WebhookCommands {
  @Command(
      name = "add",
      description =
          "Post a project's events to an address from now on, and print the secret that signs them.")
  static final class Add implements Action {
    @Parameters(index = "0", paramLabel = "PROJECT")
    @Nullable ProjectName name;

    @Parameters(index = "1", paramLabel = "URL")
    URI url = URI.create("");

    @Override
    public int run(Context context) throws IOException {
      ProjectHook hook =
          context
              .gateway()
              .webhooks()
              .addWebhook(Objects.requireNonNull(name), new ProjectHook.Address(url));
      context.terminal().line("Added the webhook " + hook.id() + ". Its secret is shown only now:");
      context.terminal().line(Objects.requireNonNull(hook.secret()));
      return OK;
    }
  }

  @Command(name = "list", description = "Show each with its last result.")
  static final class Show implements Action {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      List<ProjectHook> hooks = context.gateway().allWebhooks();
      if (json) {
        context.terminal().json(hooks.stream());
      } else {
        context
            .terminal()
            .table(
                List.of("ID", "PROJECT", "URL", "CHANGESET", "LAST TRY", "RESULT"),
                hooks.stream().map(Show::row).toList());
      }
      return OK;
    }

    private static List<String> row(ProjectHook hook) {
      return List.of(
          hook.id().toString(),
          hook.project().value(),
          hook.url().toString(),
          Long.toString(hook.changeset()),
          hook.tried() == null ? "never" : Terminal.time(hook.tried()),
          Objects.requireNonNullElse(hook.result(), "")
              + (hook.failures() == 0
                  ? ""
                  : "; " + Plural.count(hook.failures(), "failure") + " in a row"));
    }
  }

  @Command(name = "remove", description = "Stop posting to one.")
  static final class Remove implements Action {
    @Parameters(paramLabel = "ID")
    @Nullable UUID id;

    @Override
    public int run(Context context) throws IOException {
      context.gateway().webhooks().removeWebhook(Objects.requireNonNull(id));
      context.terminal().line("Removed the webhook " + id);
      return OK;
    }
  }
}
