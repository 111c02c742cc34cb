package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Stdio;
import weft.tools.sccs.invocation.ThisProcess;

/** Reads thousands of s-files, so that the cache knows which methods to compile at once. */
final class TreeRehearsal {
  private static final int DELTAS = 12;
  private static final int FILES = 3000;

  private TreeRehearsal() {}

  static void main() throws IOException {
    Invocation call = ThisProcess.invocation(1);
    List<String> lines = new ArrayList<>();
    for (int line = 0; line < 200; line++) {
      lines.add(line % 100 == 0 ? "%W% %G% 100%" : "line " + line + " of a source file");
    }
    Files.write(Path.of("file"), lines);
    ClassicRehearsal.run(call, "admin -ifile s.file");
    Files.delete(Path.of("file"));
    for (int delta = 1; delta < DELTAS; delta++) {
      ClassicRehearsal.run(call, "get -s -e s.file");
      for (int at = delta; at < lines.size(); at += 3 * DELTAS) {
        lines.set(at, "changed in delta " + delta);
      }
      Files.write(Path.of("file"), lines);
      ClassicRehearsal.run(call, "delta -s -ychanged s.file");
    }
    String list = "s.file\n".repeat(FILES);
    for (String line : List.of("get -s -p -", "prs -", "val" + " s.file".repeat(FILES))) {
      Stdio io =
          new Stdio(
              new ByteArrayInputStream(list.getBytes(ISO_8859_1)),
              OutputStream.nullOutputStream(),
              OutputStream.nullOutputStream(),
              false);
      ClassicRehearsal.run(call.with(io), line);
    }
  }
}
