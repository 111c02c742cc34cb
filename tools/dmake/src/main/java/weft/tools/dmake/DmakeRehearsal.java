package weft.tools.dmake;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs a build in an empty directory, for the launcher to record in its cache. */
final class DmakeRehearsal {
  private DmakeRehearsal() {}

  static void main() throws IOException {
    Files.writeString(Path.of("a.c"), "");
    Files.writeString(
        Path.of("Makefile"), "O = a.o\nall: $(O)\n\t@echo $@; :\n.c.o:\n\ttouch $@\n");
    // Dmake takes its words from the command line, whose last one stands in for its name.
    Dmake.main(new String[1]);
  }
}
