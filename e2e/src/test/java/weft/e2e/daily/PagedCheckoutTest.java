package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;

/** A first checkout lists, writes and syncs its pages side by side. */
class PagedCheckoutTest {
  @Test
  void everyPageArrivesAlsoWhereContentsAndFoldersSpanPages(@TempDir Path scratch)
      throws IOException {
    Map<String, String> files = new HashMap<>(Map.of("a-first", "top\n", "z-last", "top\n"));
    for (int n = 0; n < 7600; n++) {
      files.put("folder" + n % 2 + "/" + n, n % 97 + "\n");
    }
    Desk desk = Stack.shared().newProject("many-pages", scratch, files);

    desk.run("checkout", "many-pages", scratch.resolve("part"), "--only", "folder1");

    files.forEach(
        (path, text) -> {
          assertThat(desk.root.resolve(path)).hasContent(text);
          assertThat(Files.exists(scratch.resolve("part").resolve(path)))
              .as(path)
              .isEqualTo(path.startsWith("folder1/"));
        });
    assertThat(desk.run("status")).isEmpty();
    desk.change("folder1/999", "changed\n", "On the last page");
    assertThat(desk.run("log", "-n", "1")).contains("On the last page");
  }
}
