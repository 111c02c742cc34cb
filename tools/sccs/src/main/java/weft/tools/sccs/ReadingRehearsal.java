package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import weft.tools.sccs.invocation.ThisProcess;

/** Reads one small s-file and does no more, since every class in a cache adds to each start. */
final class ReadingRehearsal {
  private static final String SUMMED =
      """
      ^s 00001/00000/00000
      ^d D 1.1 96/03/04 09:30:00 user1 1 0
      ^c first
      ^e
      ^u
      ^U
      ^f e 0
      ^t
      ^T
      ^I 1
      %W% %G%
      ^E 1
      """
          .replace('^', '\1');

  private ReadingRehearsal() {}

  static void main() throws IOException {
    int sum = 0;
    for (int at = 0; at < SUMMED.length(); at++) {
      sum += SUMMED.charAt(at);
    }
    Files.write(Path.of("s.file"), ("\1h" + sum + "\n" + SUMMED).getBytes(ISO_8859_1));
    ClassicRehearsal.run(
        ThisProcess.invocation(1),
        "get s.file",
        "get s.file",
        "get -s -p -r1.1 s.file",
        "what file",
        "val s.file",
        "prs s.file",
        "prs -d:I: s.file");
  }
}
