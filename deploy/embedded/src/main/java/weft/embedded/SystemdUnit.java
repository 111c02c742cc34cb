package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.files.Durable;

/**
 * The unit that starts a stack at boot. Root's is the system's, and runs as the owner of the
 * stack's home. Anyone else's belongs to their own systemd, which is told to run without a login.
 */
public final class SystemdUnit {
  private static final String NAME = "weft.service";

  private final Path home;
  private final Path folder;
  private final Path file;
  private final boolean system;

  SystemdUnit(Path home, Path folder, boolean system) {
    this.home = home;
    this.folder = folder;
    this.system = system;
    file = folder.resolve(NAME);
  }

  static SystemdUnit of(Path home, Map<String, String> environment) throws StackException {
    if (!Files.isDirectory(Path.of("/run/systemd/system"))) {
      throw new StackException(
          "this machine does not run systemd",
          "have its init system run `weft service start` at boot, and `weft down` at shutdown");
    }
    if (System.getProperty("user.name").equals("root")) {
      return new SystemdUnit(home, Path.of("/etc/systemd/system"), true);
    }
    return new SystemdUnit(
        home,
        Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")))
            .resolve(".config/systemd/user"),
        false);
  }

  /** Also starts it. Returns the unit's file. */
  public Path install(Path checkout) throws IOException {
    if (!system) {
      run("loginctl", "enable-linger", System.getProperty("user.name"));
    }
    write(checkout.resolve("weft"));
    systemctl("daemon-reload");
    systemctl("enable", "--now", NAME);
    return file;
  }

  /** Also stops the stack. Empty if there was no unit. */
  public Optional<Path> remove() throws IOException {
    if (Files.notExists(file)) {
      return Optional.empty();
    }
    requireOurs();
    systemctl("disable", "--now", NAME);
    Files.delete(file);
    systemctl("daemon-reload");
    return Optional.of(file);
  }

  void write(Path launcher) throws IOException {
    if (Files.exists(file)) {
      requireOurs();
    }
    // The supervisor restarts the parts, so systemd has only to start it, and to stop them all.
    String text =
        """
      # Written by `weft service install`; `weft service remove` takes it away.
      [Unit]
      Description=Weft's embedded stack
      After=network.target
      RequiresMountsFor=%1$s
      StartLimitIntervalSec=0

      [Service]
      Type=oneshot
      RemainAfterExit=yes
      %2$sEnvironment=%3$s
      Environment=%4$s
      Environment=WEFT_NO_BUILD=1
      ExecStart=bash %5$s service start
      ExecStop=bash %5$s down
      Restart=on-failure
      RestartSec=30
      TimeoutStopSec=5min
      # Otherwise systemd stops every part when the kernel kills one for want of memory.
      OOMPolicy=continue

      [Install]
      WantedBy=%6$s
      """
            .formatted(
                quoted(home.toString()),
                system ? "User=" + Files.getAttribute(home, "unix:uid") + "\n" : "",
                quoted("WEFT_HOME=" + home),
                quoted("JAVA_HOME=" + System.getProperty("java.home")),
                quoted(launcher.toString()).replace("$", "$$"),
                system ? "multi-user.target" : "default.target");
    Durable.createDirectories(folder);
    Durable.replace(file, "rw-r--r--", out -> out.write(text.getBytes(UTF_8)));
  }

  private void requireOurs() throws IOException {
    if (!Files.readString(file).contains("\nEnvironment=" + quoted("WEFT_HOME=" + home) + "\n")) {
      throw new StackException(
          file + " does not start the stack in " + home,
          "set WEFT_HOME to the one that it names, and run `weft service remove`");
    }
  }

  private static String quoted(String text) throws StackException {
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new StackException(
          "a unit cannot name a path that has a control character", "move WEFT_HOME or Weft");
    }
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("%", "%%") + '"';
  }

  private void systemctl(String... arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of("systemctl", system ? "--system" : "--user"));
    command.addAll(List.of(arguments));
    run(command.toArray(String[]::new));
  }

  private void run(String... command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.onExit().join().exitValue() != 0) {
      throw new StackException(
          "`" + String.join(" ", command) + "` failed: " + said,
          system
              ? "see `journalctl -u weft`"
              : "run this command as root, with WEFT_HOME=" + home + "; the stack stays yours");
    }
  }
}
