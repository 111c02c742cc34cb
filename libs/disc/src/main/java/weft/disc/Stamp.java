package weft.disc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.disc.iso.Iso;
import weft.files.Sha256;

/**
 * A sector that names the physical disc, so that copies can be told apart. In an appended session
 * it also says where the night's image lies, in case the directory is lost.
 *
 * @param sectors 0 in an image itself
 */
public record Stamp(String disc, long start, long sectors) {
  private static final Pattern FORM =
      Pattern.compile(
          "(weft-stamp 1\ndisc ([-0-9A-Za-z]{1,60})\nimage ([0-9]{1,10}) ([0-9]{1,10})\n)check ([0-9a-f]{64})\n");

  byte[] sector() {
    String text = "weft-stamp 1\ndisc " + disc + "\nimage " + start + " " + sectors + "\n";
    return Arrays.copyOf(
        (text + "check " + Sha256.of(text.getBytes(ISO_8859_1)) + "\n").getBytes(ISO_8859_1),
        Iso.SECTOR);
  }

  static Optional<Stamp> parse(byte[] sector) {
    Matcher stamp = FORM.matcher(new String(sector, 0, 256, ISO_8859_1));
    return stamp.lookingAt()
            && Sha256.of(stamp.group(1).getBytes(ISO_8859_1)).equals(stamp.group(5))
        ? Optional.of(
            new Stamp(
                stamp.group(2), Long.parseLong(stamp.group(3)), Long.parseLong(stamp.group(4))))
        : Optional.empty();
  }

  /** Rules out a stamp in a file that somebody has archived. */
  boolean belongsAt(long sector) {
    long distance = sector < start ? start - sector : sector - (start + sectors);
    return sectors > 0 && distance >= 0 && distance <= AppendedSession.MOST_SECTORS;
  }
}
