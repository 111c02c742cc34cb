package weft.cli.accounts;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.Console;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.StoredLogins;
import weft.client.Trust;
import weft.files.SavedText;
import weft.protocol.Problem;
import weft.protocol.accounts.User;

/** The commands that store and forget a token. */
public final class LoginCommands {
  private static final int TOKEN_BYTES = 4096;

  private LoginCommands() {}

  @Command(
      name = "login",
      description =
          "Check a token from a prompt or standard input, and store it. Its server becomes the default.")
  public static final class Login implements Action {
    @Parameters(
        paramLabel = "URL",
        arity = "0..1",
        description = "The server. Default: the one that commands use now.")
    @Nullable String address;

    @Option(
        names = "--fingerprint",
        paramLabel = "SHA256",
        description =
            "Trust the server's certificate if it has this fingerprint, which `weft up` prints there.")
    @Nullable String fingerprint;

    @Override
    public int run(Context context) throws IOException {
      StoredLogins logins = logins(context);
      URI url = address == null ? context.server() : Context.url("the URL", address);
      Trust trust = trustIn(context, url);
      String token = Context.token("what was given", readToken(url));
      User user = context.gateway(url, token, trust).accounts().me();
      logins.put(new StoredLogins.Entry(url, token, trust.fingerprint()));
      context
          .terminal()
          .line(
              "Logged in to "
                  + url
                  + " as "
                  + user.name()
                  + " ("
                  + UserCommands.roles(user)
                  + "). The token is in "
                  + logins.file());
      if (context
          .variable("WEFT_TOKEN")
          .or(() -> context.variable("WEFT_URL").filter(other -> !other.startsWith(url.toString())))
          .isPresent()) {
        context
            .terminal()
            .problem("WEFT_URL or WEFT_TOKEN is set, and wins over this login", "unset them");
      }
      return OK;
    }

    /**
     * It is settled before the token is asked for. A certificate that has changed is never offered.
     */
    private Trust trustIn(Context context, URI url) throws IOException {
      boolean secure = url.getScheme().equalsIgnoreCase("https");
      if (fingerprint != null && !secure) {
        throw Problem.Kind.INVALID.because(
            "--fingerprint needs an address that starts with https",
            "use the address that `weft up` prints on the server");
      }
      Trust trust =
          fingerprint == null
              ? context.trustIn(url)
              : Trust.ofFingerprint("--fingerprint", fingerprint);
      if (!secure || trust.fingerprint() != null) {
        return trust;
      }
      Optional<String> unknown;
      try {
        unknown = trust.unknownCertificateAt(url);
      } catch (IOException _) {
        // The request meets the same fault, and names it.
        return trust;
      }
      if (unknown.isEmpty()) {
        return trust;
      }
      String found =
          "the certificate of "
              + url
              + " is from no authority that this machine trusts for that name. Its SHA-256 fingerprint is\n"
              + unknown.get();
      Console console = terminal();
      if (console == null
          || !requireNonNullElse(
                  console.readLine(
                      "T%s%nIs that what `weft up` prints on the server? (yes/no) ",
                      found.substring(1)),
                  "")
              .strip()
              .matches("(?i)y(es)?")) {
        throw Problem.Kind.INVALID.because(
            console == null ? found : "the certificate is not trusted, so nothing was sent",
            "ask the server's operator for its fingerprint, and give that with --fingerprint; or name your own authority's PEM file in WEFT_CA_FILE");
      }
      return Trust.ofFingerprint("the fingerprint", unknown.get());
    }
  }

  @Command(
      name = "logout",
      description = "Forget a stored token. It stays valid until `weft token revoke`.")
  public static final class Logout implements Action {
    @Parameters(
        paramLabel = "URL",
        arity = "0..1",
        description = "The server. Default: that of the last login.")
    @Nullable String address;

    @Override
    public int run(Context context) throws IOException {
      StoredLogins logins = logins(context);
      URI url =
          logins
              .find(Optional.ofNullable(address).map(text -> Context.url("the URL", text)))
              .orElseThrow(
                  () ->
                      Problem.Kind.NOT_FOUND.because(
                          "no login is stored" + (address == null ? "" : " for " + address)))
              .url();
      logins.remove(url);
      context
          .terminal()
          .line(
              "Logged out of "
                  + url
                  + logins
                      .find(Optional.empty())
                      .map(next -> ". The default is now " + next.url())
                      .orElse(""));
      return OK;
    }
  }

  private static StoredLogins logins(Context context) {
    return StoredLogins.of(context.environment())
        .orElseThrow(
            () ->
                Problem.Kind.INVALID.because(
                    "there is nowhere to keep a login",
                    "set HOME or XDG_CONFIG_HOME to an absolute path"));
  }

  // Since Java 25 it is null again where there is no terminal.
  @SuppressWarnings("SystemConsoleNull")
  private static @Nullable Console terminal() {
    Console console = System.console();
    return console != null && console.isTerminal() ? console : null;
  }

  private static String readToken(URI url) throws IOException {
    Console console = terminal();
    if (console != null) {
      return new String(
              requireNonNullElse(console.readPassword("Token for %s: ", url), new char[0]))
          .strip();
    }
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int b = System.in.read();
        b >= 0 && b != '\n' && line.size() < TOKEN_BYTES;
        b = System.in.read()) {
      line.write(b);
    }
    return SavedText.decode(line.toByteArray()).strip();
  }
}
