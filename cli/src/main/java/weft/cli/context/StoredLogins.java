package weft.cli.context;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.files.Platform;
import weft.protocol.Json;
import weft.protocol.JsonRecord;
import weft.protocol.Problem;

/** What {@code weft login} keeps: a token for each server, and which server is the default. */
public final class StoredLogins {
  /** Version 1 had no fingerprints. */
  private static final int VERSION = 2;

  private final Path file;

  /** The last is the default. */
  @JsonRecord
  record Content(int version, List<Entry> logins) {}

  /** With a {@code fingerprint}, the server must show the certificate that has it. */
  public record Entry(URI url, String token, @Nullable String fingerprint) {}

  @JsonRecord
  record Header(int version) {}

  private StoredLogins(Path file) {
    this.file = file;
  }

  /** Empty where the variables name no directory for settings. */
  public static Optional<StoredLogins> of(Map<String, String> environment) {
    return directory(environment, "XDG_CONFIG_HOME")
        .or(() -> directory(environment, "APPDATA").filter(_ -> Platform.WINDOWS))
        .or(() -> directory(environment, "HOME").map(home -> home.resolve(".config")))
        .map(config -> new StoredLogins(config.resolve("weft/logins.json")));
  }

  public Path file() {
    return file;
  }

  /** That server's; without one, the default. */
  public Optional<Entry> find(Optional<URI> url) throws IOException {
    return read().reversed().stream()
        .filter(entry -> url.isEmpty() || url.get().equals(entry.url()))
        .findFirst();
  }

  public void put(Entry login) throws IOException {
    write(Stream.concat(others(login.url()), Stream.of(login)).toList());
  }

  public void remove(URI url) throws IOException {
    write(others(url).toList());
  }

  private Stream<Entry> others(URI url) throws IOException {
    return read().stream().filter(entry -> !entry.url().equals(url));
  }

  private List<Entry> read() throws IOException {
    // A login that is out of reach is an error: without it, the user could become admin.
    if (Files.notExists(file)) {
      return List.of();
    }
    byte[] bytes = Files.readAllBytes(file);
    try {
      int version = Json.read(new ByteArrayInputStream(bytes), Header.class).version();
      if (version < 1 || version > VERSION) {
        throw Problem.Kind.INVALID.because(
            file + " was written by another release of Weft",
            "use that release, or set WEFT_URL and WEFT_TOKEN");
      }
      return Json.read(new ByteArrayInputStream(bytes), Content.class).logins();
    } catch (IOException e) {
      // The parser's own message could quote a token.
      throw Problem.Kind.INVALID.because(
          file + " is damaged", "remove it, and run `weft login` again");
    }
  }

  private void write(List<Entry> logins) throws IOException {
    Durable.createDirectories(requireNonNull(file.getParent()));
    Durable.replace(file, (Json.write(new Content(VERSION, logins)) + "\n").getBytes(UTF_8));
  }

  /** The XDG rules have a relative path ignored. */
  private static Optional<Path> directory(Map<String, String> environment, String variable) {
    return Optional.ofNullable(environment.get(variable)).map(Path::of).filter(Path::isAbsolute);
  }
}
