package weft.e2e.moving;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import weft.testing.Command;
import weft.testing.Needs;

/** A Windows machine under Wine, with a Windows JDK and the client's zip unpacked on it. */
final class Wine implements AutoCloseable {
  private final Path folder;
  private final Path jdk;
  private final Map<String, String> environment;

  Wine(Path folder) throws IOException {
    this.folder = folder;
    Needs.program("wine", "wine");
    jdk = Needs.cached("windows/Library/lib/jvm", "conda-forge's openjdk for win-64");
    // Wine crashes when Java lists the network interfaces, which the usual source of randomness
    // does.
    Files.writeString(
        folder.resolve("security"), "security.provider.1=SunMSCAPI\nsecurity.provider.12=SUN\n");
    environment =
        Map.of(
            "WINEPREFIX",
            folder.resolve("prefix").toString(),
            "WINEDEBUG",
            "-all",
            "WINEDLLOVERRIDES",
            "mscoree,mshtml=",
            "JAVA_HOME",
            spelt(jdk),
            "WEFT_JAVA_OPTIONS",
            "-XX:TieredStopAtLevel=1 -Djava.net.preferIPv4Stack=true -Djava.security.properties="
                + spelt(folder.resolve("security")));
    Command.of(Needs.root().resolve("script/package-client"), folder.resolve("client.zip"))
        .succeed();
    Command.of(Needs.program("unzip", "unzip"), "-q", "client.zip", "-d", "Program Files")
        .in(folder)
        .succeed();
    // A server that stays saves each command seconds.
    Files.createDirectory(folder.resolve("prefix"));
    command("wineserver", "--persistent=60").succeed();
    command("wine", "wineboot", "--init").succeed();
  }

  static String spelt(Path path) {
    return "Z:" + path.toString().replace('/', '\\');
  }

  Command weft(Path directory, Object... arguments) {
    return command(
            Stream.concat(
                    Stream.of(
                        "wine",
                        "cmd",
                        "/c",
                        "call",
                        spelt(folder.resolve("Program Files/weft/weft.cmd"))),
                    Stream.of(arguments))
                .toArray())
        .in(directory);
  }

  /** Starts a Windows program that has the file open until its input ends, as an editor would. */
  Process holdOpen(Path file) throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Hold.java"),
            "class Hold { public static void main(String[] a) throws Exception { var f = new java.io.FileInputStream(a[0]); System.out.println(); System.in.read(); } }");
    Command.of(Path.of(System.getProperty("java.home"), "bin/javac"), "--release", "21", source)
        .succeed();
    ProcessBuilder builder =
        new ProcessBuilder(
            "wine", spelt(jdk.resolve("bin/java.exe")), "-cp", spelt(folder), "Hold", spelt(file));
    builder.environment().putAll(environment);
    Process process = builder.start();
    assertThat(process.getInputStream().read()).isPositive();
    return process;
  }

  private Command command(Object... words) {
    return Command.of(words)
        .without("WEFT_URL", "WEFT_TOKEN", "XDG_CONFIG_HOME", "DISPLAY")
        .with(environment);
  }

  @Override
  public void close() {
    command("wineserver", "--kill").run();
  }
}
