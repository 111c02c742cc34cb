package weft.disc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Trees;
import weft.testing.Command;
import weft.testing.DeviceReads;

class DirectoryImageTest {
  private static final int BYTES = 16 << 20;

  @TempDir Path tree;

  @ParameterizedTest
  @ValueSource(ints = {0, 20})
  void buildingAndVerifyingReadTheImageFromItsDevice(int parity) throws IOException {
    Files.write(tree.resolve("file"), new byte[BYTES]);
    Path directory = DeviceReads.directoryOnDisk();
    try {
      long before = DeviceReads.soFar();
      DirectoryImage.build(tree, directory.resolve("image"), parity, Instant.EPOCH);
      assertThat(DeviceReads.soFar() - before).isGreaterThanOrEqualTo(BYTES);

      if (parity > 0) {
        before = DeviceReads.soFar();
        Examination.verify(directory.resolve("image"));
        assertThat(DeviceReads.soFar() - before).isGreaterThanOrEqualTo(BYTES);
      }
    } finally {
      Trees.delete(directory);
    }
  }

  @Test
  void everyPathThatCannotGoOnADiscIsNamedAtOnce(@TempDir Path target) throws IOException {
    Files.createFile(tree.resolve("a".repeat(254)));
    Files.createFile(Files.createDirectory(tree.resolve("sub")).resolve("b".repeat(255)));
    Files.createFile(tree.resolve("c".repeat(253)));
    Command.of("mkfifo", "pipe").in(tree).succeed();

    assertThatThrownBy(() -> DirectoryImage.build(tree, target.resolve("image"), 0, Instant.EPOCH))
        .hasMessageContainingAll("aaa: Linux cuts", "bbb: Linux cuts", "pipe is a device")
        .hasMessageNotContaining("ccc");
    assertThat(target).isEmptyDirectory();
  }
}
