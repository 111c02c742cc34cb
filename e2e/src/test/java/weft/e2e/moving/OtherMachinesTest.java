package weft.e2e.moving;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;

class OtherMachinesTest {
  private static final String URL = "https://" + TwoMachines.SERVER_ADDRESS + ":7443";
  private static final String SECRET = "a line that nobody else may read\n";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path scratch;

  private TwoMachines machines;
  private Stack stack;
  private String token;

  @Test
  void aTeamAndAnAgentWorkFromAnotherMachineOverTlsAlone() throws IOException {
    Needs.program("tcpdump", "tcpdump");
    try (TwoMachines both = new TwoMachines()) {
      machines = both;
      stack = new Stack(scratch.resolve("home"), machines.onServer(Needs.root().resolve("weft")));
      try {
        // The stack's own agent has no drive, so the other one must burn.
        String said =
            stack
                .weft(
                    "up",
                    "--listen",
                    "0.0.0.0",
                    "--host",
                    TwoMachines.SERVER_ADDRESS,
                    "--add-agent",
                    "attic")
                .with(
                    Map.of(
                        "WEFT_ARCHIVE_CRON",
                        "off",
                        "WEFT_RECORDER",
                        scratch.resolve("no-drive").toString()))
                .succeed()
                .out();
        String fingerprint =
            said.replaceFirst("(?s).*weft login " + URL + " --fingerprint (\\w+).*", "$1");
        Path capture = scratch.resolve("capture");
        Process tcpdump =
            machines.start(
                machines.onServer(
                    "tcpdump",
                    "-Z",
                    "root",
                    "--immediate-mode",
                    "-U",
                    "-i",
                    TwoMachines.CABLE,
                    "-w",
                    capture),
                Map.of(),
                scratch.resolve("tcpdump.log"));
        Stack.eventually()
            .until(() -> Files.readString(scratch.resolve("tcpdump.log")).contains("listening"));

        logInAndCheckIn(fingerprint);
        String agentToken = burnOnTheOtherMachine();

        tcpdump.destroy();
        tcpdump.onExit().join();
        assertThat(Files.readString(capture, ISO_8859_1))
            .hasSizeGreaterThan(20_000)
            .doesNotContain(token, agentToken, SECRET.strip(), "HTTP/1.1", "notes.txt");
        assertOnlyTheGatewayAnswers();
        changeTheCertificate();
        workThroughNginx();
      } finally {
        stack.weft("down").succeed();
      }
    }
  }

  private void logInAndCheckIn(String fingerprint) throws IOException {
    Files.writeString(
        Files.createDirectory(scratch.resolve("source")).resolve("notes.txt"), "first\n");
    stack.weft("import", scratch.resolve("source"), "app").succeed();
    token = stack.weft("user", "add", "user2").succeed().out().strip();

    assertThat(login(URL).run().err()).contains(fingerprint, "--fingerprint");
    assertThat(login(URL, "--fingerprint", "0".repeat(64)).run().err())
        .contains("is not the one that you trust");
    assertThat(scratch.resolve("config/weft/logins.json")).doesNotExist();
    login(
            URL,
            "--fingerprint",
            HexFormat.ofDelimiter(":")
                .withUpperCase()
                .formatHex(HexFormat.of().parseHex(fingerprint)))
        .succeed();
    remote("checkout", "app", "work").succeed();
    remote("edit", "notes.txt").in(scratch.resolve("work")).succeed();
    assertThat(stack.weft("locks", "--project", "app").succeed().out())
        .contains("user2", "notes.txt");
    Files.writeString(scratch.resolve("work/notes.txt"), SECRET);
    remote("checkin", "-m", "From afar").in(scratch.resolve("work")).succeed();
    assertThat(stack.weft("cat", "--project", "app", "notes.txt").succeed().out())
        .isEqualTo(SECRET);
  }

  /** Returns the agent's token. */
  private String burnOnTheOtherMachine() throws IOException {
    Path installed = Files.createDirectories(scratch.resolve("agent/lib")).getParent();
    Files.copy(
        Needs.root().resolve("deploy/packaging/weft-service"), installed.resolve("weft-service"));
    Files.createSymbolicLink(installed.resolve("script"), Needs.root().resolve("script"));
    Files.createSymbolicLink(
        installed.resolve("lib/burner-agent"), stack.home.resolve("run/jars/burner-agent"));
    String settings = Files.readString(stack.home.resolve("agents/attic.env"));
    // As an editor on Windows would save it.
    Path copy =
        Files.writeString(
            installed.resolve("agent.env"),
            "\uFEFF" + settings.replace("/dev/sr0", "sim-loader:discs").replace("\n", "\r\n"));
    machines.start(
        machines.onClient(installed.resolve("weft-service"), "burner-agent", copy),
        Map.of("XDG_DATA_HOME", installed.toString(), "JAVA_HOME", System.getProperty("java.home")),
        scratch.resolve("agent.log"));
    Stack.eventually()
        .untilAsserted(
            () -> assertThat(stack.weft("agents").succeed().out()).containsPattern("attic +ready"));

    stack.weft("archive", "run", "app", "--wait").succeed();

    try (Stream<Path> discs = Files.list(installed.resolve("weft-agent/discs"))) {
      assertThat(
              Files.readString(
                  discs.filter(disc -> disc.toString().endsWith(".iso")).findFirst().orElseThrow(),
                  ISO_8859_1))
          .contains(SECRET);
    }
    assertThat(scratch.resolve("agent.log"))
        .content()
        .doesNotContain("ERROR", "Exception", "could not be established");
    for (String wrong : List.of(token, stack.setting("service-token"))) {
      assertThat(curl("-H", "Authorization: Bearer " + wrong, URL + "/agent/v1/offers"))
          .contains("knows no agent");
      assertThat(
              curl(
                  "-H",
                  "Authorization: Bearer " + wrong,
                  "--path-as-is",
                  URL + "/agent/v1/../../internal/changelog-heads"))
          .doesNotContain("digest");
    }
    return settings.replaceFirst("(?s).*WEFT_AGENT_TOKEN=(\\w+).*", "$1");
  }

  private void assertOnlyTheGatewayAnswers() {
    List<String> ports =
        Command.of(
                machines
                    .onServer("ss", "--no-header", "--listening", "--tcp", "--udp", "--numeric")
                    .toArray())
            .succeed()
            .out()
            .lines()
            .map(line -> line.split("\\s+", -1)[4].replaceFirst(".*:", ""))
            .toList();
    assertThat(ports).hasSizeGreaterThan(6);
    assertThat(ports)
        .filteredOn(
            port ->
                Command.of(
                            machines
                                .onClient(
                                    "bash",
                                    "-c",
                                    "exec 3<>/dev/tcp/" + TwoMachines.SERVER_ADDRESS + "/" + port)
                                .toArray())
                        .run()
                        .status()
                    == 0)
        .containsExactly("7443");
    assertThat(curl(URL.replace("https", "http") + "/q/health/live")).isEmpty();
  }

  private void changeTheCertificate() throws IOException {
    makeCertificate();
    assertThat(
            stack
                .weft(
                    "up",
                    "--certificate",
                    scratch.resolve("certificate.pem"),
                    "--key",
                    stack.home.resolve("tls/key.pem"))
                .run()
                .err())
        .contains("not the key of");
    remote("project", "list").succeed();
    assertThat(
            stack
                .weft(
                    "up",
                    "--certificate",
                    scratch.resolve("certificate.pem"),
                    "--key",
                    scratch.resolve("key.pem"))
                .succeed()
                .err())
        .contains("weft up --add-agent attic");
    for (Command refused : List.of(remote("project", "list"), login(URL))) {
      assertThat(refused.run().err())
          .contains("is not the one that you trust, so nothing was sent");
    }
    remote("logout").succeed();
    login(URL).with(authority()).succeed();
    assertThat(remote("project", "list").run().err())
        .contains("signed by no authority")
        .doesNotContain("PKIX");

    long gateway = stack.process("gateway").orElseThrow().pid();
    makeCertificate();
    Stack.eventually().until(() -> remote("project", "list").with(authority()).run().status() == 0);
    assertThat(stack.process("gateway").orElseThrow().pid()).isEqualTo(gateway);
  }

  private void workThroughNginx() throws IOException {
    String site =
        Files.readString(Needs.root().resolve("deploy/nginx/weft.conf"))
            .replace("/etc/weft", scratch.toString());
    Path settings =
        Files.writeString(
            scratch.resolve("nginx.conf"),
            "daemon off; master_process off; pid %1$s/nginx.pid; events {} http { access_log off; %2$s }"
                .formatted(scratch, site));
    machines.start(
        machines.onServer(
            Needs.program("/usr/sbin/nginx", "nginx-light"), "-e", "stderr", "-c", settings),
        Map.of(),
        scratch.resolve("nginx.log"));
    String proxy = "https://" + TwoMachines.SERVER_ADDRESS;
    Stack.eventually().until(() -> login(proxy).with(authority()).run().status() == 0);

    byte[] image = new byte[30 << 20];
    new Random(1).nextBytes(image);
    Files.write(scratch.resolve("work/image"), image);
    remote("add", "image").in(scratch.resolve("work")).succeed();
    remote("checkin", "-m", "Through the proxy")
        .with(authority())
        .in(scratch.resolve("work"))
        .succeed();
    remote("checkout", "app", "again").with(authority()).succeed();
    assertThat(Listing.of(scratch.resolve("again")))
        .hasSize(2)
        .isEqualTo(Listing.of(scratch.resolve("work")));
    assertThat(curl("--include", "--data", "token=" + token, proxy + "/sign-in"))
        .containsPattern("(?i)set-cookie: weft-session=.*; Secure");
  }

  private void makeCertificate() {
    Command.of(
            Needs.program("openssl", "openssl"),
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-subj",
            "/CN=weft",
            "-addext",
            "subjectAltName=IP:" + TwoMachines.SERVER_ADDRESS,
            "-keyout",
            "key.pem",
            "-out",
            "certificate.pem")
        .in(scratch)
        .succeed();
  }

  private Map<String, String> authority() {
    return Map.of("WEFT_CA_FILE", scratch.resolve("certificate.pem").toString());
  }

  private String curl(Object... arguments) {
    return Command.of(
            Stream.concat(
                    machines.onClient("curl", "--silent", "--insecure", "--noproxy", "*").stream(),
                    Stream.of(arguments))
                .toArray())
        .run()
        .out();
  }

  private Command login(Object... arguments) {
    return remote(Stream.concat(Stream.of("login"), Stream.of(arguments)).toArray())
        .reading(token.getBytes(UTF_8));
  }

  private Command remote(Object... arguments) {
    return Command.of(
            Stream.concat(
                    machines.onClient(Needs.root().resolve("weft")).stream(), Stream.of(arguments))
                .toArray())
        .without("WEFT_URL", "WEFT_TOKEN")
        .with(stack.environment(""))
        .with(
            Map.of(
                "WEFT_HOME",
                scratch.resolve("no-stack").toString(),
                "XDG_CONFIG_HOME",
                scratch.resolve("config").toString()))
        .in(scratch);
  }
}
