package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.SavedText;
import weft.protocol.Plaintext;

/** What a stack remembers between starts: its ports, its secrets and the user's choices. */
final class StackSettings {
  static final String PORT = "WEFT_PORT";
  static final String RECORDER = "WEFT_RECORDER";
  static final String CRON = "WEFT_ARCHIVE_CRON";
  static final String TIMEZONE = "WEFT_ARCHIVE_TIMEZONE";
  static final String WEBHOOK = "WEFT_ARCHIVE_WEBHOOK";
  static final String TRACES = "WEFT_OTLP_ENDPOINT";
  static final String AGENTS = "WEFT_ARCHIVE_AGENT_TOKENS";
  static final String REMOTE = "WEFT_REMOTE";
  static final String KEEP_IMAGES = "WEFT_KEEP_IMAGES";
  static final String CA_FILE = "WEFT_CA_FILE";

  /** These go to the agent under their own names. */
  static final List<String> S3 =
      List.of(
          "WEFT_S3_ENDPOINT",
          "WEFT_S3_REGION",
          "WEFT_S3_ACCESS_KEY",
          "WEFT_S3_SECRET_KEY",
          "WEFT_S3_SESSION_TOKEN",
          CA_FILE);

  static final String CONTROLLER = "controller";
  static final String FILE = "stack.properties";

  private static final String DATABASES = "databases";
  private static final String VERSION = "1";
  private static final int DEFAULT_PORT = 7420;

  /** Below the kernel's range for outgoing connections, which could take a stopped part's port. */
  private static final int FIRST_PORT = 20_000;

  private static final int LAST_PORT = 32_000;

  private final Path file;
  private final Properties values = new Properties();

  private StackSettings(Path home) {
    file = home.resolve(FILE);
  }

  /** Empty if no stack was ever started in {@code home}. */
  static Optional<StackSettings> read(Path home) throws IOException {
    StackSettings settings = new StackSettings(home);
    if (!Files.exists(settings.file)) {
      return Optional.empty();
    }
    try {
      settings.values.load(new StringReader(SavedText.decode(Files.readAllBytes(settings.file))));
    } catch (IllegalArgumentException e) {
      throw settings.damaged("is not a properties file");
    }
    if (!VERSION.equals(settings.required("version"))) {
      throw new StackException(
          settings.file + " was written by a later release of Weft",
          "use that release, or another WEFT_HOME");
    }
    return Optional.of(settings);
  }

  static StackSettings create(Path home) {
    StackSettings settings = new StackSettings(home);
    settings.values.putAll(
        Map.of(
            "version",
            VERSION,
            "service-token",
            secret(24),
            "admin-token",
            secret(24),
            "agent-token",
            secret(24),
            "cluster-id",
            "A" + Base64.getUrlEncoder().withoutPadding().encodeToString(random(16)).substring(1)));
    settings.addKafkaPasswords();
    return settings;
  }

  /** Adds what the first release did not store. */
  void upgrade() {
    if (choice(KafkaUser.WEFT.setting()).isEmpty()
        && Stream.of(StackPart.values())
            .anyMatch(part -> Files.exists(file.resolveSibling("data/" + part + ".db")))) {
      noteDatabases();
    }
    addKafkaPasswords();
  }

  private void addKafkaPasswords() {
    for (KafkaUser user : KafkaUser.values()) {
      if (choice(user.setting()).isEmpty()) {
        values.setProperty(user.setting(), secret(24));
      }
    }
  }

  /** Whether every service has had a database, so that an empty one is a lost one. */
  boolean hasDatabases() {
    return choice(DATABASES).isPresent();
  }

  void noteDatabases() {
    values.setProperty(DATABASES, "made");
  }

  /**
   * A variable that is set replaces the remembered choice; an empty one brings back the default.
   * Returns the names of those that changed.
   */
  List<String> choose(Map<String, String> environment) throws StackException {
    List<String> changed = new ArrayList<>();
    for (String name :
        Stream.concat(
                Stream.of(
                    PORT,
                    RECORDER,
                    CRON,
                    TIMEZONE,
                    WEBHOOK,
                    REMOTE,
                    KEEP_IMAGES,
                    TRACES,
                    AGENTS,
                    Plaintext.SETTING,
                    Listener.LISTEN,
                    Listener.HOST,
                    Listener.CERTIFICATE,
                    Listener.KEY),
                S3.stream())
            .filter(environment::containsKey)
            .toList()) {
      String value = environment.getOrDefault(name, "").strip();
      // The parts run in another directory than the command.
      if (List.of(CA_FILE, Listener.CERTIFICATE, Listener.KEY).contains(name) && !value.isEmpty()) {
        value = Path.of(value).toAbsolutePath().toString();
      }
      if (!value.equals(choice(name).orElse(""))) {
        changed.add(name);
      }
      values.setProperty(name, value);
    }
    port(StackPart.GATEWAY.toString());
    if (!choice(KEEP_IMAGES).orElse("0").matches("[0-9]{1,9}")) {
      throw new StackException(
          KEEP_IMAGES + " is '" + required(KEEP_IMAGES) + "', which is not a number",
          "say how many images to keep, or 0 for all");
    }
    return changed;
  }

  Optional<String> choice(String name) {
    return Optional.ofNullable(values.getProperty(name))
        .map(String::strip)
        .filter(value -> !value.isEmpty());
  }

  String required(String name) throws StackException {
    return choice(name).orElseThrow(() -> damaged("has no " + name));
  }

  /** {@code listener} is a part's name, or {@link #CONTROLLER}. */
  int port(String listener) throws StackException {
    boolean gateway = listener.equals(StackPart.GATEWAY.toString());
    String text =
        gateway ? choice(PORT).orElse(String.valueOf(DEFAULT_PORT)) : required("port." + listener);
    if (!text.matches("[1-9][0-9]{0,4}") || Integer.parseInt(text) > 0xffff) {
      throw gateway
          ? new StackException(
              PORT + " is '" + text + "', which is not a port", "use a number from 1024 to 65535")
          : damaged("has a bad port." + listener);
    }
    return Integer.parseInt(text);
  }

  /** Gives every listener but the gateway a port that is free now. */
  void pickPorts() throws StackException {
    Set<Integer> used = new HashSet<>(Set.of(port(StackPart.GATEWAY.toString())));
    Listener.of(this).ifPresent(listener -> used.add(listener.port()));
    for (Object listener :
        List.of(
            StackPart.BROKER,
            CONTROLLER,
            StackPart.HISTORY,
            StackPart.LOCKS,
            StackPart.ARCHIVE,
            StackPart.AGENT)) {
      int port =
          IntStream.concat(
                  choice("port." + listener)
                      .filter(text -> text.matches("[0-9]{1,4}|[1-5][0-9]{4}"))
                      .stream()
                      .mapToInt(Integer::parseInt),
                  new SecureRandom().ints(1000, FIRST_PORT, LAST_PORT))
              .filter(candidate -> used.add(candidate) && isFree(candidate))
              .findFirst()
              .orElseThrow(
                  () ->
                      new StackException(
                          "no port of 127.0.0.1 is free",
                          "check that the loopback interface is up"));
      values.setProperty("port." + listener, String.valueOf(port));
    }
  }

  static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), port);
  }

  static boolean isFree(int port) {
    return isFree(loopback(port));
  }

  static boolean isFree(InetSocketAddress address) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  void save() throws IOException {
    StringWriter text = new StringWriter();
    values.store(text, "The embedded stack's ports, secrets and remembered settings");
    Durable.replace(file, text.toString().getBytes(UTF_8));
  }

  private StackException damaged(String cause) {
    return new StackException(
        file + " " + cause, "put it back from a copy, or use another WEFT_HOME");
  }

  static String secret(int bytes) {
    return HexFormat.of().formatHex(random(bytes));
  }

  private static byte[] random(int count) {
    byte[] bytes = new byte[count];
    new SecureRandom().nextBytes(bytes);
    return bytes;
  }
}
