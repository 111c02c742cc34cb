package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.Trees;
import weft.testing.DeviceReads;

class DisksTest {
  private final Disks disks = new Disks(Path.of("/sys"));

  @Test
  void onlyAnotherDiskOutlivesTheData() throws IOException {
    Path memory = Path.of("/dev/shm");
    Path onDisk = DeviceReads.directoryOnDisk();
    try {
      assertThat(
              disks
                  .sharedFate(Files.createDirectory(onDisk.resolve("copies")), onDisk)
                  .orElseThrow())
          .contains("on the same disk");
      assertThat(disks.sharedFate(memory, onDisk).orElseThrow()).contains("in memory");
      assertThat(disks.sharedFate(onDisk, memory)).isEmpty();
      assertThat(disks.sharedFate(Path.of("/proc"), onDisk).orElseThrow()).contains("not known");
    } finally {
      Trees.delete(onDisk);
    }
  }

  @Test
  void partitionsVolumesAndLoopDevicesAreTheDisksBehindThem(@TempDir Path sys) throws IOException {
    for (String partition : List.of("sda/sda1", "sda/sda2", "sdb/sdb1")) {
      Files.createFile(Files.createDirectories(sys.resolve(partition)).resolve("partition"));
    }
    Files.createSymbolicLink(
        Files.createDirectories(sys.resolve("md0/slaves")).resolve("sda2"),
        sys.resolve("sda/sda2"));
    Files.createSymbolicLink(sys.resolve("md0/slaves/sdb1"), sys.resolve("sdb/sdb1"));
    Files.createSymbolicLink(
        Files.createDirectories(sys.resolve("dm-0/slaves")).resolve("md0"), sys.resolve("md0"));
    Files.writeString(
        Files.createDirectories(sys.resolve("loop0/loop")).resolve("backing_file"), "/dev/shm\n");

    assertThat(disks.belowDevice(sys.resolve("sda/sda1"))).containsExactly("sda");
    assertThat(disks.belowDevice(sys.resolve("dm-0"))).containsExactlyInAnyOrder("sda", "sdb");
    assertThat(disks.belowDevice(sys.resolve("loop0"))).containsExactly("memory");
  }
}
