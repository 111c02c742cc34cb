package weft.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Sha256;
import weft.model.Mode;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.history.ImportFile;
import weft.scratch.Scratch;

class ImportSenderTest {
  private static final int SIZE = 1 << 20;

  @TempDir Path tree;

  @ParameterizedTest
  @ValueSource(strings = {"rewritten", "mapped", "grown", "cut", "deleted"})
  void aFileThatChangesWhileItIsReadStopsTheImportBeforeItIsPublished(String how)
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

      ImportSender sender = sender();

      assertThatThrownBy(
              () -> {
                sender.pack(new ImportSource.Entry("data", null), new BundleWriter(meddling));
                sender.requireUnchanged();
              })
          .hasMessageContaining("data changed while it was read");
    }
  }

  @Test
  void aResumedImportSendsOnlyWhatDiffersAndTakesBackWhatIsGone() throws IOException {
    List<ImportFile> earlier = new ArrayList<>();
    for (String name : List.of("changed", "gone", "mode", "same")) {
      Files.writeString(tree.resolve(name), name);
      earlier.add(new ImportFile(name, Sha256.of(name.getBytes(UTF_8)), Mode.FILE, true));
    }
    Files.writeString(tree.resolve("changed"), "other");
    Files.delete(tree.resolve("gone"));
    Files.setPosixFilePermissions(
        tree.resolve("mode"), PosixFilePermissions.fromString("rwx------"));
    Files.createSymbolicLink(tree.resolve("new"), Path.of("same"));
    ImportSender sender = sender();
    earlier.forEach(sender::noteReceived);

    assertThat(send(sender)).containsExactly(List.of("changed", "mode", "new"));
    assertThat(sender.obsolete()).containsExactly("gone");
    assertThat(sender.resumed()).isEqualTo(1);
    ImportSender fresh = sender();
    send(fresh);
    assertThat(sender.requireUnchanged()).isEqualTo(fresh.requireUnchanged());
  }

  @Test
  void manyFilesGoInSeveralRequests() throws IOException {
    for (int i = 0; i < 5001; i++) {
      Files.createFile(tree.resolve("f" + i));
    }

    assertThat(send(sender())).map(List::size).containsExactlyInAnyOrder(5000, 1);
  }

  private ImportSender sender() throws IOException {
    return new ImportSender(new ImportSource(tree, Scratch.inMemory()), Scratch.inMemory());
  }

  /** Returns the names in each request. */
  private static List<List<String>> send(ImportSender sender) throws IOException {
    List<List<String>> requests = new CopyOnWriteArrayList<>();
    sender.send(
        bundle -> {
          ByteArrayOutputStream tar = new ByteArrayOutputStream();
          try {
            bundle.writeTo(tar);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          BundleReader files = new BundleReader(new ByteArrayInputStream(tar.toByteArray()));
          requests.add(
              Stream.generate(files::next)
                  .takeWhile(Objects::nonNull)
                  .map(BundleReader.Entry::name)
                  .toList());
          return List.of();
        });
    return requests;
  }
}
