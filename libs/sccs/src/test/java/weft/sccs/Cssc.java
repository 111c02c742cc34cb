package weft.sccs;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import weft.model.Sid;
import weft.testing.Command;
import weft.testing.Needs;

/** GNU CSSC, as the judge. */
public final class Cssc {
  private Cssc() {}

  public static Command command(String name, List<?> arguments) {
    return Command.of(Stream.concat(Stream.of(Needs.cssc(name)), arguments.stream()).toArray());
  }

  static byte[] get(Path file, Sid sid) {
    return get("-r" + sid, List.of(file));
  }

  /** The revision that the option selects from each file, one after another. */
  static byte[] get(String option, List<Path> files) {
    Stream<Object> arguments = Stream.concat(Stream.of("-s", "-k", "-p", option), files.stream());
    return command("get", arguments.toList()).succeed().bytes();
  }

  static boolean validates(Path file) {
    return command("val", List.of(file)).run().status() == 0;
  }

  static String prs(Path file, Sid sid, String format) {
    return command("prs", List.of("-r" + sid, "-d" + format, file)).succeed().out();
  }
}
