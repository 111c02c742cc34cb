package weft.cli.optical;

import java.io.IOException;
import java.util.List;

/** {@code readcd} and {@code readom}. */
final class Readcd {
  private Readcd() {}

  static List<Argument> parse(List<String> words) throws IOException {
    return Argument.parse(words, DriveOptions.FLAGS, DriveOptions.VALUED);
  }

  static int run(Console console, List<Argument> arguments) throws IOException {
    if (!new DriveOptions(console, arguments).answersWithoutDrive()) {
      throw new IOException("reading is not built");
    }
    return Optical.OK;
  }
}
