package weft.workspace.client;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.protocol.BundleWriter;

class ImportSourceTest {
  private static final int SIZE = 1 << 20;

  @TempDir Path tree;

  /** An import sends only what was packed without a failure. */
  @ParameterizedTest
  @ValueSource(strings = {"rewritten", "mapped", "grown", "cut", "deleted"})
  void aFileThatChangesWhileItIsReadStopsTheImportBeforeAnythingIsSent(String how)
      throws IOException {
    Path file = Files.write(tree.resolve("data"), new byte[SIZE]);
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      ByteBuffer mapping = channel.map(FileChannel.MapMode.READ_WRITE, 0, 1).put(0, (byte) 1);
      OutputStream meddling =
          new OutputStream() {
            private boolean done;

            @Override
            public void write(int b) {}

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
              if (!done) {
                done = true;
                switch (how) {
                  case "rewritten" ->
                      Files.writeString(file, "x".repeat(SIZE), StandardOpenOption.WRITE);
                  case "mapped" -> mapping.put(0, (byte) 2);
                  case "grown" -> Files.writeString(file, "more", StandardOpenOption.APPEND);
                  case "cut" -> channel.truncate(SIZE / 2);
                  default -> Files.delete(file);
                }
              }
            }
          };

      assertThatThrownBy(
              () -> ImportSource.of(tree).pack(new BundleWriter(meddling), new PackedFiles()))
          .hasMessageContaining("data changed while it was read");
    }
  }
}
