package weft.sccs;

import java.nio.file.Path;
import weft.testing.Command;
import weft.testing.Needs;

/** GNU CSSC, as the judge. */
final class Cssc {
  private Cssc() {}

  static byte[] get(Path file, Sid sid) {
    return Command.of(Needs.cssc("get"), "-s", "-k", "-p", "-r" + sid, file).succeed().bytes();
  }

  /** CSSC takes -r1.0 to mean the tip of release 1, so such a delta is asked for by its serial. */
  static byte[] get(Path file, Delta delta) {
    String which = delta.sid().level() == 0 ? "-a" + delta.serial() : "-r" + delta.sid();
    return Command.of(Needs.cssc("get"), "-s", "-k", "-p", which, file).succeed().bytes();
  }

  static boolean validates(Path file) {
    return Command.of(Needs.cssc("val"), file).run().status() == 0;
  }

  static String prs(Path file, Sid sid, String format) {
    return Command.of(Needs.cssc("prs"), "-r" + sid, "-d" + format, file).succeed().out();
  }
}
