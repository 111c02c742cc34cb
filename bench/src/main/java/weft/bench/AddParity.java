package weft.bench;

import java.io.IOException;
import java.nio.file.Path;
import weft.disc.parity.Parity;

/** Adds the usual parity to an image, for rows/disc-parity.sh. */
final class AddParity {
  private AddParity() {}

  public static void main(String[] arguments) throws IOException {
    Parity.add(Path.of(arguments[0]), Parity.USUAL_PERCENT);
  }
}
