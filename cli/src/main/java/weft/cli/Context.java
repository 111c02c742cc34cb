package weft.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.embedded.EmbeddedStack;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.workspace.Workspace;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** Where a command runs: its directory, its variables and its terminal. */
record Context(Path directory, Map<String, String> environment, Terminal terminal) {
  /** Where the launcher and the built jars are. */
  static Path checkout() {
    return Path.of(
        requireNonNull(System.getProperty("weft.root"), "start Weft through its launcher"));
  }

  Path resolve(Path path) {
    return directory.resolve(path);
  }

  EmbeddedStack stack() {
    return new EmbeddedStack(environment);
  }

  Gateway gateway() throws IOException {
    EmbeddedStack.Login login = login();
    return new Gateway(login.url(), login.token());
  }

  /** The project that was named, or else that of the workspace here. */
  RemoteProject project(@Nullable ProjectName name) throws IOException {
    if (name != null) {
      return gateway().project(name);
    }
    try (Workspace workspace = Workspace.open(directory)) {
      return gateway().project(workspace.project());
    }
  }

  /** The embedded administrator's token goes to the embedded gateway and nowhere else. */
  EmbeddedStack.Login login() throws IOException {
    Optional<URI> url = variable("WEFT_URL").map(Context::url);
    Optional<String> token = variable("WEFT_TOKEN");
    if (token.filter(text -> !text.matches("[!-~]+")).isPresent()) {
      throw Problem.Kind.INVALID.because(
          "WEFT_TOKEN holds characters that no token has",
          "set it to what `weft user add` printed");
    }
    if (url.isPresent() && token.isPresent()) {
      return new EmbeddedStack.Login(url.get(), token.get());
    }
    Optional<EmbeddedStack.Login> embedded = stack().login();
    if (url.isPresent() && !url.equals(embedded.map(EmbeddedStack.Login::url))) {
      throw Problem.Kind.UNAUTHENTICATED.because(
          "WEFT_URL is set, but WEFT_TOKEN is not", "set it to a token for " + url.get());
    }
    EmbeddedStack.Login login =
        embedded.orElseThrow(
            () ->
                Problem.Kind.UNAVAILABLE.because(
                    "there is no server to talk to",
                    "start the embedded one with `weft up`, or set WEFT_URL and WEFT_TOKEN"));
    return new EmbeddedStack.Login(login.url(), token.orElse(login.token()));
  }

  private Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name))
        .map(String::strip)
        .filter(value -> !value.isEmpty());
  }

  private static URI url(String text) {
    try {
      URI url = URI.create(text.replaceFirst("/+$", ""));
      if (url.getHost() != null
          && url.getPort() <= 0xffff
          && url.getQuery() == null
          && url.getFragment() == null
          && String.valueOf(url.getScheme()).matches("(?i)https?")) {
        return url;
      }
    } catch (IllegalArgumentException e) {
      // Refused below, like any other text that is no server's address.
    }
    throw Problem.Kind.INVALID.because(
        "WEFT_URL is '" + text + "', which is not a server's address",
        "use the form http://HOST:PORT");
  }
}
