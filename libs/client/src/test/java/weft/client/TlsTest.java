package weft.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.ProblemException;
import weft.protocol.history.ProjectSettings;

class TlsTest {
  private static final String PASSWORD = "for-this-test";
  private static final ProjectName APP = new ProjectName("app");

  @TempDir Path dir;

  @Test
  void onlyTheNamedAuthorityAndTheCertifiedAddressAreTrustedAndAConnectionIsReused()
      throws Exception {
    KeyStore keys = keysFor("ip:127.0.0.1");
    Optional<Path> authority =
        Optional.of(
            Files.writeString(
                dir.resolve("ca.pem"),
                "-----BEGIN CERTIFICATE-----\n"
                    + Base64.getMimeEncoder()
                        .encodeToString(keys.getCertificate("server").getEncoded())
                    + "\n-----END CERTIFICATE-----\n"));
    List<Integer> ports = new CopyOnWriteArrayList<>();
    HttpsServer server = serve(keys, ports);
    try {
      int port = server.getAddress().getPort();

      assertThat(client("127.0.0.1", port, authority).settings(APP).joint()).isTrue();
      client("127.0.0.1", port, authority).changeSettings(APP, new ProjectSettings(true));
      for (HistoryClient wary :
          List.of(
              client("127.0.0.1", port, Optional.empty()), client("localhost", port, authority))) {
        assertThatThrownBy(() -> wary.settings(APP))
            .isInstanceOfSatisfying(
                ProblemException.class,
                e -> assertThat(e.problem().hint()).contains("WEFT_CA_FILE"));
      }

      assertThat(ports).hasSize(2).containsOnly(ports.getFirst());
    } finally {
      server.stop(0);
    }
  }

  private static HistoryClient client(String host, int port, Optional<Path> authority) {
    return new HistoryClient(
        new Endpoint(
            "the server",
            new Replicas(
                List.of(URI.create("https://" + host + ":" + port)),
                Trust.ofAuthorities(authority)),
            "token"));
  }

  private KeyStore keysFor(String name) throws Exception {
    Path store = dir.resolve("keys.p12");
    Process keytool =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/keytool",
                "-genkeypair",
                "-alias",
                "server",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=" + name,
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD)
            .start();
    assertThat(keytool.waitFor()).isZero();
    return KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
  }

  private static HttpsServer serve(KeyStore keys, List<Integer> clientPorts) throws Exception {
    KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
    managers.init(keys, PASSWORD.toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(managers.getKeyManagers(), null, null);
    HttpsServer server =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls));
    server.createContext(
        "/api",
        exchange -> {
          clientPorts.add(exchange.getRemoteAddress().getPort());
          exchange.getRequestBody().readAllBytes();
          exchange.sendResponseHeaders(200, 0);
          Json.write(new ProjectSettings(true), exchange.getResponseBody());
          exchange.close();
        });
    server.start();
    return server;
  }
}
