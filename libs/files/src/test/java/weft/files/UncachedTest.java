package weft.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.testing.DeviceReads;

class UncachedTest {
  private final byte[] bytes = new byte[(8 << 20) + 17];

  UncachedTest() {
    new Random(1).nextBytes(bytes);
  }

  @Test
  void aFileThatWasJustWrittenIsFetchedFromTheDeviceWhateverItsName() throws IOException {
    Path directory = DeviceReads.directoryOnDisk();
    try {
      Path file = Files.write(FileNames.resolve(directory, "caf\u00e9"), bytes);
      long before = DeviceReads.soFar();

      try (InputStream in = Uncached.open(file)) {
        assertThat(in.readAllBytes()).isEqualTo(bytes);
      }

      assertThat(DeviceReads.soFar() - before).isGreaterThanOrEqualTo(bytes.length);
    } finally {
      Trees.delete(directory);
    }
  }

  @Test
  void aFileSystemInMemoryIsReadAsItIs() throws IOException {
    Path file = Files.createTempFile(Path.of("/dev/shm"), "weft", "");
    try (InputStream in = Uncached.open(Files.write(file, bytes))) {
      assertThat(in.readAllBytes()).isEqualTo(bytes);
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void aMissingFileIsNamed(@TempDir Path directory) {
    assertThatThrownBy(() -> Uncached.open(directory.resolve("gone")))
        .isInstanceOf(NoSuchFileException.class)
        .hasMessageEndingWith("gone");
  }
}
