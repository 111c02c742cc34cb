package weft.cli.server;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.embedded.EmbeddedStack;
import weft.embedded.Listener;
import weft.embedded.RemoteAgents;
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
        "remembered for later starts, as are the options but for --new-database. Set one",
        "to nothing to bring back its default."
      })
  public static final class Up implements Action {
    @Option(
        names = "--new-database",
        paramLabel = "SERVICE",
        description = "Let this service start although its database is lost. Can be repeated.")
    List<String> newDatabases = new ArrayList<>();

    @Option(
        names = "--listen",
        paramLabel = "ADDRESS[:PORT]",
        description =
            "Also serve other machines, over TLS. 0.0.0.0 means all of this machine's addresses, and off ends it. The default port is 7443.")
    @Nullable String listen;

    @Option(
        names = "--host",
        paramLabel = "NAME",
        description = "The name by which other machines reach this one.")
    @Nullable String host;

    @Option(
        names = "--certificate",
        paramLabel = "FILE",
        description =
            "Your own certificate, as PEM. It is read again when it changes. By default, Weft makes one.")
    @Nullable String certificate;

    @Option(names = "--key", paramLabel = "FILE", description = "That certificate's private key.")
    @Nullable String key;

    @Option(
        names = "--add-agent",
        paramLabel = "NAME",
        description = "Write the settings file with which a burner agent on another machine joins.")
    @Nullable String addAgent;

    @Option(
        names = "--remove-agent",
        paramLabel = "NAME",
        description = "Refuse that agent's token from now on.")
    @Nullable String removeAgent;

    @Override
    public int run(Context context) throws IOException {
      EmbeddedStack stack = context.stack();
      Map<String, String> chosen = new HashMap<>();
      BiConsumer<String, @Nullable String> choose =
          (variable, value) ->
              Optional.ofNullable(value).ifPresent(given -> chosen.put(variable, given));
      choose.accept(Listener.LISTEN, listen);
      choose.accept(Listener.HOST, host);
      choose.accept(Listener.CERTIFICATE, certificate);
      choose.accept(Listener.KEY, key);
      RemoteAgents agents = stack.agents();
      if (removeAgent != null) {
        agents.remove(removeAgent);
      }
      if (addAgent != null) {
        agents.add(addAgent);
      }
      if (addAgent != null || removeAgent != null) {
        chosen.putAll(agents.variable());
      }

      EmbeddedStack.Login login = start(context.with(chosen), newDatabases);
      Optional<Listener> listener = stack.listener();
      if (listener.isPresent()) {
        String fingerprint = listener.get().fingerprint(stack.home());
        context
            .terminal()
            .line(
                "Other machines log in with: weft login "
                    + listener.get().url()
                    + (listener.get().hasOwnCertificate() ? " --fingerprint " + fingerprint : ""));
        if (!listener.get().hasOwnCertificate()) {
          context.terminal().line("The certificate's SHA-256 fingerprint is " + fingerprint);
        }
      } else if (host != null || certificate != null) {
        context
            .terminal()
            .problem("--host and --certificate have no effect yet", "give --listen too");
      }
      if (removeAgent != null) {
        Files.deleteIfExists(RemoteAgents.fileOf(removeAgent, stack.home()));
      }
      if (addAgent != null) {
        context
            .terminal()
            .line(
                "The settings of the agent "
                    + addAgent
                    + " are in "
                    + agents.writeSettings(addAgent, stack.home(), listener)
                    + ". Copy that file to its machine as /etc/weft/agent.env"
                    + (listener.isPresent() ? "." : ", and fill in your proxy's address."));
      }
      if (listener.isPresent()) {
        for (String agent : agents.outdated(stack.home(), listener.get())) {
          context
              .terminal()
              .problem(
                  "the agent "
                      + agent
                      + " has settings for another address or certificate, so it may not connect",
                  "run `weft up --add-agent " + agent + "`, and copy the new file to its machine");
        }
      }
      printSignIn(context, login);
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
                + context.stack().listener().map(Listener::url).orElse(login.url())
                + new Gateway(login.url(), login.token()).signInLink().route());
  }
}
