package weft.cli.server;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.embedded.EmbeddedStack;
import weft.protocol.operations.Diagnosis;
import weft.workspace.client.Gateway;

/** The commands for the embedded stack. */
public final class StackCommands {
  private StackCommands() {}

  @Command(
      name = "up",
      description = "Start the embedded stack, and return when it is ready.",
      footer = {
        "",
        "A supervisor starts a part again if it dies, until `weft down`.",
        "WEFT_PORT, WEFT_RECORDER, WEFT_REMOTE, WEFT_KEEP_IMAGES, WEFT_S3_*,",
        "WEFT_CA_FILE, WEFT_ARCHIVE_*, WEFT_ALLOW_PLAINTEXT and WEFT_OTLP_ENDPOINT are",
        "remembered for later starts. Set one to nothing to bring back its default."
      })
  public static final class Up implements Action {
    @Option(
        names = "--new-database",
        paramLabel = "SERVICE",
        description = "Let this service start although its database is lost. Can be repeated.")
    List<String> newDatabases = new ArrayList<>();

    @Override
    public int run(Context context) throws IOException {
      printSignIn(context, start(context, newDatabases));
      return OK;
    }
  }

  @Command(name = "down", description = "Stop the embedded stack. Its data stays.")
  public static final class Down implements Action {
    @Override
    public int run(Context context) throws IOException {
      EmbeddedStack stack = context.stack();
      int stopped = context.terminal().during("Stopping", stack::down);
      context
          .terminal()
          .line(
              stopped == 0
                  ? "Nothing is running in " + stack.home()
                  : "Stopped. The data stays in " + stack.home());
      return OK;
    }
  }

  /** For {@code weft doctor}: the supervisor's alarms, if the server is the embedded stack. */
  static List<Diagnosis.Check> supervisorChecks(Context context) throws IOException {
    EmbeddedStack stack = context.stack();
    URI server = context.server();
    return stack.login().filter(login -> login.url().equals(server)).isEmpty()
        ? List.of()
        : stack.alarms().stream()
            .map(
                alarm ->
                    new Diagnosis.Check(
                        Diagnosis.Grade.FAULT, "supervisor", alarm.text(), alarm.action()))
            .toList();
  }

  public static EmbeddedStack.Login start(Context context) throws IOException {
    return start(context, List.of());
  }

  private static EmbeddedStack.Login start(Context context, List<String> newDatabases)
      throws IOException {
    EmbeddedStack stack = context.stack();
    AtomicReference<String> doing = new AtomicReference<>("Starting");

    EmbeddedStack.Login login =
        context
            .terminal()
            .during(
                () -> String.valueOf(doing.get()),
                () ->
                    stack.up(
                        Context.checkout(),
                        newDatabases,
                        parts ->
                            doing.set(
                                "Starting "
                                    + (parts.size() > 2
                                        ? parts.size() + " processes"
                                        : String.join(" and ", parts)))));
    context.terminal().line("Weft is up at " + login.url() + ", with its data in " + stack.home());
    return login;
  }

  public static void printSignIn(Context context, EmbeddedStack.Login login) throws IOException {
    context
        .terminal()
        .line(
            "Sign in to the dashboard (once, within an hour): "
                + login.url()
                + new Gateway(login.url(), login.token()).signInLink().route());
  }
}
