package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;

/** One service by itself, as a package or a container runs it. */
class ServiceStartTest {
  private final Map<String, String> settings = new HashMap<>();
  private final List<String> command =
      new ArrayList<>(
          List.of(
              System.getProperty("java.home") + "/bin/java",
              "-XX:+UseSerialGC",
              "-XX:TieredStopAtLevel=1",
              "-jar",
              Needs.root() + "/lock-service/target/quarkus-app/quarkus-run.jar"));

  @TempDir Path scratch;

  /** Stands for the servers that these tests do not need. */
  private ServerSocket silent;

  @BeforeEach
  void configure() throws IOException {
    silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    settings.putAll(
        Map.of(
            "QUARKUS_HTTP_PORT", "0",
            "QUARKUS_DATASOURCE_SQLITE_JDBC_URL", "jdbc:sqlite:locks.db",
            "KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:" + silent.getLocalPort(),
            "WEFT_HISTORY_SERVICE_URL", "http://127.0.0.1:" + silent.getLocalPort(),
            "WEFT_SERVICE_TOKEN", "a token of twenty characters"));
  }

  @AfterEach
  void close() throws IOException {
    silent.close();
  }

  @Test
  void itRefusesAnEmptyDatabaseOnAServerThatHasProjects() throws IOException {
    Stack stack = Stack.shared();
    stack.newProject("witness", scratch, Map.of("a", "1\n"));
    settings.put("WEFT_HISTORY_SERVICE_URL", stack.urlOf("history-service").toString());
    settings.put("WEFT_SERVICE_TOKEN", stack.setting("service-token"));

    assertThat(refusal()).contains("the database of lock-service is empty, but the server has");
  }

  /** In a network of its own, where a listener would be out of everyone's reach. */
  @Test
  void itRefusesToListenOffLoopbackWithoutTls() {
    command.addAll(0, List.of("unshare", "--net", "--map-root-user"));
    settings.putAll(Map.of("QUARKUS_HTTP_HOST", "0.0.0.0", "WEFT_DATABASE_EXPECT", "new"));

    assertThat(refusal()).contains("would leave this machine unencrypted");
    assertThat(scratch.resolve("locks.db")).doesNotExist();
  }

  @Test
  void itServesARenewedCertificateWithoutARestart() throws Exception {
    URI url = URI.create("https://127.0.0.1:" + new Stack(scratch, List.of()).port);
    Path first = issue("first");
    settings.putAll(
        Map.of(
            "WEFT_DATABASE_EXPECT", "new",
            "QUARKUS_HTTP_SSL_PORT", "" + url.getPort(),
            "QUARKUS_HTTP_INSECURE_REQUESTS", "disabled",
            "QUARKUS_TLS_KEY_STORE_PEM__0__CERT", "cert.pem",
            "QUARKUS_TLS_KEY_STORE_PEM__0__KEY", "key.pem",
            "WEFT_CERTIFICATE_CHECK", "1s"));
    ProcessBuilder builder = new ProcessBuilder(command).directory(scratch.toFile());
    builder.environment().putAll(settings);
    Process service =
        builder.redirectErrorStream(true).redirectOutput(scratch.resolve("log").toFile()).start();
    try {
      Stack.eventually().until(() -> isTrusted(url, first));
      Path second = issue("second");

      Stack.eventually().until(() -> isTrusted(url, second));
      assertThat(isTrusted(url, first)).isFalse();
    } finally {
      service.destroyForcibly().waitFor();
    }
  }

  private String refusal() {
    Command.Result result = Command.of(command.toArray()).in(scratch).with(settings).run();
    assertThat(result.status()).as("%s", result).isEqualTo(1);
    return result.toString();
  }

  /** Puts a new key and certificate in place, and returns a copy of the certificate. */
  private Path issue(String name) throws IOException {
    Command.of(
            Needs.program("openssl", "openssl"),
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-subj",
            "/CN=" + name,
            "-addext",
            "subjectAltName=IP:127.0.0.1",
            "-keyout",
            name + ".key",
            "-out",
            name)
        .in(scratch)
        .succeed();
    Files.copy(
        scratch.resolve(name + ".key"),
        scratch.resolve("key.pem"),
        StandardCopyOption.REPLACE_EXISTING);
    Files.copy(
        scratch.resolve(name), scratch.resolve("cert.pem"), StandardCopyOption.REPLACE_EXISTING);
    return scratch.resolve(name);
  }

  private static boolean isTrusted(URI url, Path certificate) {
    return Command.of(
                Needs.program("curl", "curl"),
                "--silent",
                "--noproxy",
                "*",
                "--cacert",
                certificate,
                url + "/q/health/live")
            .run()
            .status()
        == 0;
  }
}
