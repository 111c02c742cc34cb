package weft.testing.servers;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testcontainers.postgresql.PostgreSQLContainer;
import weft.testing.Command;
import weft.testing.Needs;

/** One PostgreSQL server for all tests of this JVM. */
final class Postgres {
  private static final Path DEBIAN = Path.of("/usr/lib/postgresql");
  private static final String USER = "weft";
  private static final String PASSWORD = UUID.randomUUID().toString();

  private static @Nullable String address;
  private static int databases;

  private Postgres() {}

  static synchronized String newDatabase() {
    try {
      if (address == null) {
        address = LocalServers.useContainers() ? startContainer() : startLocal();
      }
      String name = "test" + ++databases;
      try (Connection connection = DriverManager.getConnection(url("postgres"));
          var statement = connection.createStatement()) {
        statement.execute("create database " + name);
      }
      return url(name);
    } catch (IOException | SQLException e) {
      throw new IllegalStateException("PostgreSQL did not start", e);
    }
  }

  private static String url(String database) {
    return "jdbc:postgresql://"
        + address
        + "/"
        + database
        + "?user="
        + USER
        + "&password="
        + PASSWORD;
  }

  private static String startContainer() {
    PostgreSQLContainer container =
        new PostgreSQLContainer("postgres:15").withUsername(USER).withPassword(PASSWORD);
    container.start();
    return container.getHost() + ":" + container.getFirstMappedPort();
  }

  private static String startLocal() throws IOException {
    Path bin = programs();
    Path home = Files.createTempDirectory("weft-postgres");
    Path password = Files.writeString(home.resolve("password"), PASSWORD);
    if (isRoot()) {
      Command.of("chown", "-R", "postgres", home).succeed();
    }
    Path data = home.resolve("data");
    int port = LocalServers.freePort();
    run(
        home,
        bin.resolve("initdb"),
        "-D",
        data,
        "-U",
        USER,
        "--pwfile",
        password,
        "-A",
        "scram-sha-256",
        "-E",
        "UTF8",
        "--no-sync");
    String options =
        "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -p " + port;
    run(
        home,
        bin.resolve("pg_ctl"),
        "-D",
        data,
        "-l",
        home.resolve("log"),
        "-o",
        options,
        "-w",
        "start");
    LocalServers.atExit(
        home, () -> run(home, bin.resolve("pg_ctl"), "-D", data, "-m", "immediate", "-w", "stop"));
    return "127.0.0.1:" + port;
  }

  private static Path programs() throws IOException {
    if (Files.isDirectory(DEBIAN)) {
      try (Stream<Path> versions = Files.list(DEBIAN)) {
        Optional<Path> bin =
            versions
                .map(version -> version.resolve("bin"))
                .filter(path -> Files.exists(path.resolve("initdb")))
                .max(Comparator.naturalOrder());
        if (bin.isPresent()) {
          return bin.get();
        }
      }
    }
    return requireNonNull(Needs.program("initdb", "postgresql").getParent());
  }

  /** PostgreSQL refuses to run as root. */
  private static void run(Path home, Object... words) {
    Stream<Object> prefix =
        isRoot()
            ? Stream.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups")
            : Stream.of();
    Command.of(Stream.concat(prefix, Stream.of(words)).toArray()).in(home).succeed();
  }

  private static boolean isRoot() {
    return "root".equals(System.getProperty("user.name"));
  }
}
