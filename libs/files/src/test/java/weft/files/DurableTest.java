package weft.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurableTest {
  @TempDir Path directory;

  @Test
  void aFailedWriteLeavesTheOldFileAndNoLitter() throws IOException {
    Path file = directory.resolve("state");
    Durable.replace(file, "old".getBytes(UTF_8));

    assertThatThrownBy(
            () ->
                Durable.replace(
                    file,
                    "rw-r--r--",
                    out -> {
                      out.write(new byte[100_000]);
                      throw new IOException("disk full");
                    }))
        .hasMessage("disk full");

    assertThat(file).hasContent("old");
    assertThat(directory.toFile().list()).containsExactly("state");
  }

  @Test
  void aReplacedFileHasTheGivenPermissions() throws IOException {
    Path file = directory.resolve("a/b/run");
    Durable.createDirectories(file.getParent());
    Durable.replace(file, "r-xr-xr-x", out -> out.write('x'));

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("r-xr-xr-x");
  }

  @Test
  void aSyncThatFailsAmongManyIsReportedWithItsFile() {
    Path missing = directory.resolve("missing");

    assertThatThrownBy(() -> Durable.syncAll(List.of(directory, missing)))
        .isInstanceOfSatisfying(
            IOException.class,
            e ->
                assertThat(IoErrors.describe(e))
                    .isEqualTo(missing + ": no such file or directory"));
  }
}
