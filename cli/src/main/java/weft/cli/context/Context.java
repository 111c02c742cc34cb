package weft.cli.context;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.client.Trust;
import weft.embedded.EmbeddedStack;
import weft.model.ProjectName;
import weft.protocol.Plaintext;
import weft.protocol.Problem;
import weft.workspace.Workspace;
import weft.workspace.Workspaces;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** Where a command runs: its directory, its variables and its terminal. */
public record Context(Path directory, Map<String, String> environment, Terminal terminal) {

  /** That of this process. */
  public static Context standard() {
    return new Context(Path.of("").toAbsolutePath(), System.getenv(), Terminal.standard());
  }

  /** For another program that needs the server and the user that {@code weft} would take. */
  public static Context silent(Path directory, Map<String, String> environment) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    return new Context(directory, environment, new Terminal(nowhere, nowhere, false));
  }

  /** Where the launcher and the built jars are. */
  public static Path checkout() {
    return Path.of(
        requireNonNull(System.getProperty("weft.root"), "start Weft through its launcher"));
  }

  public Path resolve(Path path) {
    return directory.resolve(path);
  }

  public EmbeddedStack stack() {
    var _ = identity("WEFT_HOME");
    return new EmbeddedStack(environment);
  }

  public Gateway gateway() throws IOException {
    EmbeddedStack.Login login = login();
    return gateway(login.url(), login.token(), trustIn(login.url()));
  }

  /** A fingerprint in its variable wins, then that of the stored login, then the authorities. */
  public Trust trustIn(URI url) throws IOException {
    if (!url.getScheme().equalsIgnoreCase("https")) {
      return Trust.USUAL;
    }
    Optional<String> given = variable("WEFT_FINGERPRINT");
    if (given.isPresent()) {
      return Trust.ofFingerprint("WEFT_FINGERPRINT", given.get());
    }
    return storedLogin(Optional.of(url))
        .map(StoredLogins.Entry::fingerprint)
        .map(stored -> Trust.ofFingerprint("the stored login's fingerprint", stored))
        .orElseGet(() -> Trust.ofAuthorities(variable("WEFT_CA_FILE").map(directory::resolve)));
  }

  public Gateway gateway(URI url, String token, Trust trust) {
    if (Plaintext.leavesLoopback(url) && !Plaintext.isAllowed(variable(Plaintext.SETTING))) {
      throw Problem.Kind.INVALID.because(
          "your token would travel to " + url + " unencrypted",
          "use https; or, on a network that you trust, set " + Plaintext.SETTING + "=true");
    }

    return new Gateway(url, token, trust);
  }

  /** The project that was named, or else that of the workspace here. */
  public RemoteProject project(@Nullable ProjectName name) throws IOException {
    if (name != null) {
      return gateway().project(name);
    }
    try (Workspace workspace = Workspaces.open(directory)) {
      return gateway().project(workspace.project());
    }
  }

  /**
   * The variables win, then the stored login, then the embedded administrator. A stored token goes
   * to its own server and nowhere else.
   */
  EmbeddedStack.Login login() throws IOException {
    URI url = server();
    Optional<String> given = identity("WEFT_TOKEN");
    if (given.isPresent()) {
      return new EmbeddedStack.Login(url, token("WEFT_TOKEN", given.get()));
    }
    Optional<StoredLogins.Entry> stored = storedLogin(Optional.of(url));
    if (stored.isPresent()) {
      return new EmbeddedStack.Login(url, token("the stored login", stored.get().token()));
    }
    return stack()
        .login()
        .filter(embedded -> embedded.url().equals(url))
        .orElseThrow(
            () ->
                Problem.Kind.UNAUTHENTICATED.because(
                    "WEFT_URL is set, but WEFT_TOKEN is not",
                    "set it to a token for " + url + ", or run `weft login`"));
  }

  /** The server that commands talk to. */
  public URI server() throws IOException {
    Optional<String> given = identity("WEFT_URL");
    if (given.isPresent()) {
      return url("WEFT_URL", given.get());
    }
    Optional<StoredLogins.Entry> stored = storedLogin(Optional.empty());
    if (stored.isPresent()) {
      return url("the stored login", stored.get().url().toString());
    }
    return stack()
        .login()
        .orElseThrow(
            () ->
                Problem.Kind.UNAVAILABLE.because(
                    "there is no server to talk to",
                    "start the embedded one with `weft up`, run `weft login URL`, or set WEFT_URL and WEFT_TOKEN"))
        .url();
  }

  /** The same, but bound to one server whatever the variables and stored logins say. */
  public Context as(EmbeddedStack.Login login) {
    return with(Map.of("WEFT_URL", login.url().toString(), "WEFT_TOKEN", login.token()));
  }

  /** The same, with these variables set. */
  public Context with(Map<String, String> variables) {
    Map<String, String> bound = new HashMap<>(environment);
    bound.putAll(variables);
    return new Context(directory, bound, terminal);
  }

  public Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name))
        .map(String::strip)
        .filter(value -> !value.isEmpty());
  }

  /**
   * A variable that decides the server or the user. Empty, it is most likely a script's secret that
   * was not filled in, and the default in its place could be an administrator.
   */
  private Optional<String> identity(String name) {
    Optional<String> value = variable(name);
    if (value.isEmpty() && environment.containsKey(name)) {
      throw Problem.Kind.INVALID.because(
          name + " is set, but empty", "give it a value, or run: unset " + name);
    }
    return value;
  }

  private Optional<StoredLogins.Entry> storedLogin(Optional<URI> url) throws IOException {
    Optional<StoredLogins> logins = StoredLogins.of(environment);
    return logins.isEmpty() ? Optional.empty() : logins.get().find(url);
  }

  public static String token(String source, String text) {
    if (!text.matches("[!-~]+")) {
      throw Problem.Kind.INVALID.because(
          source + (text.isEmpty() ? " is empty" : " holds characters that no token has"),
          "use what `weft user add` or `weft token create` printed");
    }
    return text;
  }

  public static URI url(String source, String text) {
    try {
      URI url = URI.create(text.replaceFirst("/+$", ""));
      if (url.getHost() != null
          && url.getPort() <= 0xffff
          && url.getUserInfo() == null
          && url.getQuery() == null
          && url.getFragment() == null
          && String.valueOf(url.getScheme()).matches("(?i)https?")) {
        return url;
      }
    } catch (IllegalArgumentException e) {
      // Refused below, like any other text that is no server's address.
    }
    throw Problem.Kind.INVALID.because(
        source + " is '" + text + "', which is not a server's address",
        "use the form https://HOST:PORT");
  }
}
