package weft.testing.servers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.testing.Command;
import weft.testing.Needs;

/** SeaweedFS on loopback, with one bucket and one pair of keys. All tests of a JVM share it. */
public final class S3Server {
  public static final String BUCKET = "weft";

  private static final String ACCESS_KEY = "tester";
  private static final String SECRET_KEY = UUID.randomUUID().toString();
  private static @Nullable S3Server shared;

  private final String endpoint;

  private S3Server(String endpoint) {
    this.endpoint = endpoint;
  }

  public static synchronized S3Server shared() throws IOException, InterruptedException {
    if (shared == null) {
      shared = start();
    }
    return shared;
  }

  /** The settings that reach it. */
  public Map<String, String> environment() {
    return Map.of(
        "WEFT_S3_ENDPOINT",
        endpoint,
        "WEFT_S3_ACCESS_KEY",
        ACCESS_KEY,
        "WEFT_S3_SECRET_KEY",
        SECRET_KEY);
  }

  /** One of those, by a name such as {@code weft.s3.endpoint}. */
  public Optional<String> setting(String name) {
    return Optional.ofNullable(
        environment().get(name.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_")));
  }

  /** A request by curl, which signs it in its own way. */
  public Command curl(String key, Object... options) {
    return Command.of(
        Stream.concat(
                Stream.of(
                    Needs.program("curl", "curl"),
                    "--silent",
                    "--show-error",
                    "--fail",
                    "--noproxy",
                    "*",
                    "--aws-sigv4",
                    "aws:amz:us-east-1:s3",
                    "--user",
                    ACCESS_KEY + ":" + SECRET_KEY,
                    "--header",
                    "x-amz-content-sha256: UNSIGNED-PAYLOAD",
                    endpoint + "/" + BUCKET + (key.isEmpty() ? "" : "/" + key)),
                Stream.of(options))
            .toArray());
  }

  private static S3Server start() throws IOException, InterruptedException {
    Path weed = Needs.tool("weed", "seaweedfs from conda-forge");
    Path home = Files.createTempDirectory("weft-s3");
    Files.writeString(
        home.resolve("s3.json"),
        """
        {"identities": [{"name": "tester", "actions": ["Admin", "Read", "Write", "List"],
          "credentials": [{"accessKey": "%s", "secretKey": "%s"}]}]}"""
            .formatted(ACCESS_KEY, SECRET_KEY));
    int port = LocalServers.freePort();
    List<String> command =
        new ArrayList<>(
            List.of(
                weed.toString(),
                "server",
                "-dir=.",
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.peers=none",
                "-master.volumeSizeLimitMB=256",
                "-volume.max=40",
                "-s3",
                "-s3.config=s3.json",
                "-s3.ip.bind=127.0.0.1",
                "-s3.port.iceberg=0",
                "-s3.port=" + port,
                "-s3.localSocket=s3.sock",
                "-filer.localSocket=filer.sock"));
    for (String listener :
        List.of(
            "master.port",
            "master.port.grpc",
            "volume.port",
            "volume.port.grpc",
            "filer.port",
            "filer.port.grpc",
            "s3.port.grpc")) {
      command.add("-" + listener + "=" + LocalServers.freePort());
    }
    Process process =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("log").toFile())
            .start();
    LocalServers.atExit(home, () -> process.destroyForcibly().onExit().join());
    S3Server server = new S3Server("http://127.0.0.1:" + port);
    for (int tries = 0; tries < 600 && process.isAlive(); tries++) {
      server.curl("", "-X", "PUT").run();
      if (server.curl("ready", "-X", "PUT", "--data", "yes").run().status() == 0) {
        return server;
      }
      Thread.sleep(200);
    }
    throw new AssertionError("SeaweedFS did not start: " + Files.readString(home.resolve("log")));
  }
}
