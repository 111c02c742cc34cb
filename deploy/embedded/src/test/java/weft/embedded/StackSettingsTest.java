package weft.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StackSettingsTest {
  @TempDir Path home;

  @Test
  void aChoiceIsRememberedUntilAnEmptyVariableClearsIt() throws IOException {
    StackSettings first = StackSettings.create(home);
    first.choose(Map.of("WEFT_RECORDER", "/dev/sg1", "WEFT_PORT", " 8000 "));
    first.save();

    StackSettings second = StackSettings.read(home).orElseThrow();
    second.choose(Map.of("WEFT_PORT", ""));

    assertThat(second.choice("WEFT_RECORDER")).contains("/dev/sg1");
    assertThat(second.port("gateway")).isEqualTo(7420);
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(home.resolve("stack.properties"))))
        .isEqualTo("rw-------");
  }

  @Test
  void aPortThatWasTakenMeanwhileIsReplacedAndTheOthersStay() throws IOException {
    StackSettings settings = StackSettings.create(home);
    settings.pickPorts();
    int broker = settings.port("broker");
    int locks = settings.port("lock-service");

    try (ServerSocket _ = new ServerSocket(broker, 1, InetAddress.getLoopbackAddress())) {
      settings.pickPorts();
    }

    assertThat(settings.port("broker")).isNotEqualTo(broker);
    assertThat(settings.port("lock-service")).isEqualTo(locks);
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "0", "65536", "-1", "80.5"})
  void whatIsNoPortIsRefusedByName(String port) {
    assertThatThrownBy(() -> StackSettings.create(home).choose(Map.of("WEFT_PORT", port)))
        .hasMessage("WEFT_PORT is '" + port + "', which is not a port");
  }

  @Test
  void aFileThatAnEditorSavedReadsTheSameAndALaterVersionIsRefused() throws IOException {
    Path file =
        Files.writeString(
            home.resolve("stack.properties"), "\uFEFFversion = 1 \r\n\r\nWEFT_PORT=8000 \r\n");
    assertThat(StackSettings.read(home).orElseThrow().port("gateway")).isEqualTo(8000);

    Files.writeString(file, "version=2\n");
    assertThatThrownBy(() -> StackSettings.read(home)).hasMessageContaining("later release");
  }

  @Test
  void theCauseOfAFailedStartIsTheInnermostMessage() {
    assertThat(
            Readiness.causeIn(
                """
        ERROR Failed to start: java.lang.RuntimeException: Failed to start quarkus
        \tat io.quarkus.runner.ApplicationImpl.doStart(Unknown Source)
        Caused by: java.io.IOException: data/objects is in use
        \t... 12 more
        2027-03-04 02:00:05.000 WARN java.sql.SQLException: database connection closed
        """))
        .contains("data/objects is in use");
  }
}
