package weft.e2e.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import weft.e2e.harness.Stack;
import weft.files.Trees;
import weft.testing.Command;
import weft.testing.Needs;

/** An ext4 file system in a file, which can lose all that was not synced. */
final class ChaosDisk implements AutoCloseable {
  private static final long BYTES = 12L << 30;

  private final Path base;
  private final Path image;
  private final Path xfsIo = Needs.program("/usr/sbin/xfs_io", "xfsprogs");

  private ChaosDisk(Path base) {
    this.base = base;
    image = base.resolve("image");
  }

  static ChaosDisk make() throws IOException {
    if (!Files.isWritable(Path.of("/dev/loop-control"))) {
      Needs.skip("root, and a loop device");
    }
    ChaosDisk disk = new ChaosDisk(Files.createTempDirectory("weft-disk").toRealPath());
    // PostgreSQL's user has to pass through.
    Files.setPosixFilePermissions(disk.base, PosixFilePermissions.fromString("rwx--x--x"));
    Files.createDirectory(disk.folder());
    try (RandomAccessFile file = new RandomAccessFile(disk.image.toFile(), "rw")) {
      file.setLength(BYTES);
    }
    Command.of(Needs.program("/sbin/mkfs.ext4", "e2fsprogs"), "-q", "-m", 0, disk.image).succeed();
    disk.mount();
    return disk;
  }

  Path folder() {
    return base.resolve("mounted");
  }

  /** {@code endUsers} runs once nothing can reach the disk any more. */
  void cutPower(Runnable endUsers) throws IOException {
    // On any other file system, the shutdown would take the machine's own disk away.
    assertThat(Files.getAttribute(folder(), "unix:dev"))
        .isNotEqualTo(Files.getAttribute(base, "unix:dev"));
    Path witness = Files.writeString(folder().resolve("witness-" + System.nanoTime()), "unsynced");
    // Without -f, it writes neither the journal nor any cached data.
    Command.of(xfsIo, "-x", "-c", "shutdown", folder()).succeed();
    endUsers.run();
    unmount();
    mount();
    assertThat(witness.toFile().length()).as("bytes that were never synced").isZero();
  }

  private void mount() {
    Command.of("mount", "-o", "loop", image, folder()).succeed();
  }

  /** A killed process keeps its files a moment longer. */
  private void unmount() {
    Stack.eventually().until(() -> Command.of("umount", folder()).run().status() == 0);
    Stack.eventually()
        .until(() -> Command.of("/sbin/losetup", "-j", image).succeed().out().isEmpty());
  }

  @Override
  public void close() throws IOException {
    unmount();
    Trees.delete(base);
  }
}
