package weft.workspace.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderCacheTest {
  @TempDir Path root;

  @Test
  void aNumberLastsUntilANameInItsFolderChanges() throws Exception {
    Path folder = Files.createDirectory(root.resolve("a"));
    Path file = Files.createFile(folder.resolve("file"));
    Path stored = root.resolve("cache");
    while (Stamps.ofSettled(folder).isEmpty()) {
      Thread.sleep(100);
    }
    FolderCache cache = new FolderCache(stored, "one");
    cache.put("a/", Stamps.ofSettled(folder), 7);
    cache.save();

    assertThat(new FolderCache(stored, "one").allHave(7, root)).isTrue();
    assertThat(new FolderCache(stored, "another").get("a/", folder)).isEqualTo(FolderCache.UNKNOWN);
    byte[] whole = Files.readAllBytes(stored);
    for (int length = 0; length < whole.length; length++) {
      assertThat(
              new FolderCache(Files.write(root.resolve("cut"), Arrays.copyOf(whole, length)), "one")
                  .allHave(7, root))
          .isFalse();
    }
    FileTime before = Files.getLastModifiedTime(folder);
    Files.move(file, folder.resolve("renamed"));
    Files.setLastModifiedTime(folder, before);
    assertThat(new FolderCache(stored, "one").get("a/", folder)).isEqualTo(FolderCache.UNKNOWN);
  }
}
