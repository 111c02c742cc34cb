package weft.e2e.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.testing.Command;
import weft.testing.Needs;

/** The layout of {@code deploy/one-machine/weft-production}. */
public record Production(Path home, int port) implements Deployment, AutoCloseable {
  /** PostgreSQL's user must be able to reach the parent. */
  public static Production in(Path parent) throws IOException {
    Path home = Files.createTempDirectory(parent, "weft-production").toRealPath();
    return new Production(home, new Random().nextInt(10_000, 14_000));
  }

  @Override
  public List<String> parts() {
    return Stream.concat(
            Stream.of("postgres", "s3", "broker-1", "broker-2", "broker-3"),
            Stream.of(
                    "history-service", "lock-service", "archive-service", "gateway", "burner-agent")
                .flatMap(service -> Stream.of(service + "-1", service + "-2")))
        .toList();
  }

  @Override
  public Optional<ProcessHandle> process(String part) {
    Path file = home.resolve("run/" + part + ".pid");
    return Files.exists(file) && read(file).matches("[0-9]+")
        ? ProcessHandle.of(Long.parseLong(read(file)))
            .filter(process -> process.info().command().isPresent())
        : Optional.empty();
  }

  @Override
  public void up() {
    script("up").succeed();
  }

  @Override
  public void boot() {
    up();
  }

  /** The script holds its lock until all that it has started is ready. */
  @Override
  public boolean isReady() {
    return parts().stream().allMatch(part -> process(part).isPresent())
        && Command.of("flock", "--nonblock", home.resolve("run/lock"), "true").run().status() == 0;
  }

  @Override
  public Stream<ProcessHandle> supervisor() {
    return processes("supervisor")
        .filter(process -> process.info().commandLine().orElse("").contains("one-machine/"));
  }

  public Command script(String verb) {
    return Command.of(Needs.root().resolve("deploy/one-machine/weft-production"), verb, home)
        .with(Map.of("WEFT_PORT", "" + port, "WEFT_NO_BUILD", "1", "WEFT_KEEP_IMAGES", "0"));
  }

  @Override
  public List<URI> gateways() {
    return List.of(
        URI.create("https://127.0.0.1:" + port), URI.create("https://127.0.0.1:" + (port + 1)));
  }

  @Override
  public Optional<Path> authority() {
    return Optional.of(home.resolve("ca.pem"));
  }

  @Override
  public String adminToken() {
    return read(home.resolve("secrets/admin"));
  }

  @Override
  public Map<String, Object> kafka() {
    return read(home.resolve("secrets/gateway-1.env"))
        .lines()
        .filter(line -> line.startsWith("KAFKA_"))
        .map(line -> line.substring("KAFKA_".length()).replace("'", "").split("=", 2))
        .collect(
            Collectors.toMap(
                pair -> pair[0].toLowerCase(Locale.ROOT).replace('_', '.'),
                pair -> pair[1].equals("ca.pem") ? home.resolve("ca.pem").toString() : pair[1]));
  }

  @Override
  public Path discs() {
    return home.resolve("discs");
  }

  /** For {@code weft}. */
  public Map<String, String> environment(int gateway, String token) {
    return Map.of(
        "WEFT_URL",
        gateways().get(gateway).toString(),
        "WEFT_TOKEN",
        token,
        "WEFT_CA_FILE",
        home.resolve("ca.pem").toString());
  }

  @Override
  public void close() {
    kill(parts());
  }

  private static String read(Path file) {
    try {
      return Files.readString(file).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
