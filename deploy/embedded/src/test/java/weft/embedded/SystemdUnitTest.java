package weft.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.testing.Command;
import weft.testing.Needs;

class SystemdUnitTest {
  @TempDir Path scratch;

  @Test
  void systemdReadsOddPathsAsTheyAre() throws IOException {
    Path home = Files.createDirectory(scratch.resolve("a \"home\" of 100%h $HOME"));
    new SystemdUnit(home, scratch, true).write(home.resolve("weft"));

    Command.Result read =
        Command.of(Needs.program("systemd-analyze", "systemd"), "verify", "./weft.service")
            .in(scratch)
            .with(Map.of("SYSTEMD_LOG_LEVEL", "debug"))
            .succeed();

    assertThat(read.out())
        .contains("Environment: WEFT_HOME=" + home, "RequiresMountsFor: " + home)
        .contains("User: " + Files.getAttribute(home, "unix:uid"));
    assertThat(read.err()).doesNotContainPattern("weft.service:\\d+:");
  }

  @Test
  void theUnitOfAnotherHomeIsNeitherReplacedNorRemoved() throws IOException {
    new SystemdUnit(scratch, scratch, false).write(Path.of("/opt/weft"));
    SystemdUnit other = new SystemdUnit(scratch.resolve("other"), scratch, false);

    assertThatThrownBy(() -> other.write(Path.of("/opt/weft")))
        .hasMessageContaining("does not start the stack in");
    assertThatThrownBy(other::remove).hasMessageContaining("does not start the stack in");
    assertThat(scratch.resolve("weft.service")).content().doesNotContain("other");
  }
}
