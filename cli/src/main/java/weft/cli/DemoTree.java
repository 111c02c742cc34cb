package weft.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.format.NewDelta;
import weft.sccs.tree.TreeLayout;

/** A small tree of s-files and plain files for the demo. */
public final class DemoTree {
  private static final String MAIN =
      """
      #include <stdio.h>
      #include "greeting.h"

      int main(void) {
          puts(GREETING);
          return 0;
      }
      """;

  private final Path root;

  private DemoTree(Path root) {
    this.root = root;
  }

  public static void write(Path root) throws IOException {
    DemoTree sample = new DemoTree(root);
    LocalDateTime start = LocalDateTime.of(1996, 3, 4, 9, 30);
    NewDelta first = new NewDelta(Sid.FIRST, "user1", start, "Greet the world");
    sample.delta("src/main.c", first, MAIN);
    sample.delta("src/greeting.h", first, "#define GREETING \"hello, wrold\"\n");
    sample.delta(
        "src/greeting.h",
        new NewDelta(Sid.FIRST.next(), "user2", start.plusDays(2), "Mend the spelling"),
        "#define GREETING \"hello, world\"\n");
    sample.delta(
        "src/main.c",
        new NewDelta(Sid.FIRST.next(), "user1", start.plusDays(9), "Fail if the greeting is lost"),
        MAIN.replace("return 0", "return fflush(stdout) != 0"));
    Files.writeString(root.resolve("README"), "A program that says hello.\n");
  }

  private void delta(String path, NewDelta delta, String text) throws IOException {
    Path sFile = root.resolve(TreeLayout.sFileOf(path));
    Files.createDirectories(sFile.getParent());
    Path content = Files.writeString(root.resolve("content"), text);
    Path next = root.resolve("next");
    if (Files.exists(sFile)) {
      SFile old = SFile.read(sFile);
      old.addDelta(old.tip().orElseThrow(), delta, content, next);
    } else {
      SFile.create(delta, content, next);
    }
    Files.move(next, sFile, StandardCopyOption.REPLACE_EXISTING);
    Files.delete(content);
  }
}
