package weft.scsi.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.files.Durable;
import weft.files.IoErrors;
import weft.files.SavedText;

/**
 * A GNU ddrescue mapfile. A comment in ours gives its version and the size of a sector.
 *
 * @param sectorBytes empty in a new map, and in one that another program wrote
 */
record MapFile(RescueMap map, OptionalInt sectorBytes) {
  /** Over two million blocks. */
  private static final int LARGEST = 64 << 20;

  private static final int SHOWN = 60;
  private static final Pattern OURS =
      Pattern.compile(
          "(?i)#\\s*Weft\\s+map\\s+(\\d+)(?:,\\s+sectors\\s+of\\s+(\\d{4})\\s+bytes)?.*");
  private static final Pattern COMMENT = Pattern.compile("(^|\\s)#.*");
  private static final String NUMBER = "(0[xX]\\p{XDigit}+|\\d+)";
  private static final Pattern STATUS = Pattern.compile(NUMBER + "\\s+[-?*/+FGfg](\\s+\\d+)?");
  private static final Pattern BLOCK = Pattern.compile(NUMBER + "\\s+" + NUMBER + "\\s+([-?*/+])");

  /** A file that is absent or empty is a new map. */
  static MapFile read(Path file) throws IOException {
    RescueMap map = new RescueMap();
    OptionalInt sectorBytes = OptionalInt.empty();
    boolean hasStatus = false;
    Iterator<String> lines = text(file).lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      String whole = lines.next().strip();
      String line = COMMENT.matcher(whole).replaceFirst("").strip();
      String place = file + ", line " + number + ": ";
      Matcher ours = OURS.matcher(whole);
      if (ours.matches()) {
        if (!ours.group(1).equals("1") || ours.group(2) == null) {
          throw new IOException(
              place + "this Weft reads only maps of version 1; use the one that wrote it");
        }
        sectorBytes = OptionalInt.of(Integer.parseInt(ours.group(2)));
      } else if (!line.isEmpty() && hasStatus) {
        addBlock(map, line, place);
      } else if (!line.isEmpty()) {
        if (!STATUS.matcher(line).matches()) {
          throw malformed(place, line, "a ddrescue map's status line, such as '0x0 ? 1'");
        }
        hasStatus = true;
      }
    }
    return new MapFile(map, sectorBytes);
  }

  private static void addBlock(RescueMap map, String line, String place) throws IOException {
    Matcher block = BLOCK.matcher(line);
    if (!block.matches()) {
      throw malformed(place, line, "a position, a size and one of ? * / - +");
    }
    try {
      long start = Long.decode(block.group(1));
      if (map.size() > 0 && start != map.size()) {
        throw malformed(
            place,
            line,
            "a block that starts where the last one ends, at 0x%X".formatted(map.size()));
      }
      map.mark(start, Math.addExact(start, Long.decode(block.group(2))), block.group(3).charAt(0));
    } catch (NumberFormatException | ArithmeticException _) {
      throw malformed(place, line, "made of numbers below 2^63, which are octal after a leading 0");
    }
  }

  private static IOException malformed(String place, String line, String expected) {
    return new IOException(
        place
            + "'"
            + line.substring(0, Math.min(SHOWN, line.length())).replaceAll("[^ -~]", "?")
            + "' is not "
            + expected
            + "; mend it, or name a new map=");
  }

  private static String text(Path file) throws IOException {
    if (!Files.exists(file)) {
      return "";
    }
    if (!Files.isRegularFile(file) || Files.size(file) > LARGEST) {
      throw new IOException(
          file + " is not a map, which is a plain file of at most 64 MiB; name another map=");
    }
    return SavedText.decode(Files.readAllBytes(file)).replaceAll("\\h", " ");
  }

  /** Replaces the file atomically, behind any link. */
  static void write(Path file, RescueMap map, int sectorBytes, long position) throws IOException {
    List<RescueMap.Block> blocks = map.blocks();
    boolean triedAll =
        blocks.stream()
            .allMatch(
                block -> block.state() == RescueMap.FINISHED || block.state() == RescueMap.BAD);
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                "# Mapfile, in the format of GNU ddrescue\n# Weft map 1, sectors of %d bytes\n# current_pos  current_status  current_pass\n0x%08X     %c               1\n#      pos        size  status\n",
                sectorBytes,
                position,
                triedAll ? RescueMap.FINISHED : RescueMap.UNTRIED));
    blocks.forEach(
        block ->
            text.append(
                "0x%08X  0x%08X  %c\n"
                    .formatted(block.start(), block.end() - block.start(), block.state())));
    try {
      Durable.replace(
          Files.exists(file) ? file.toRealPath() : file,
          "rw-r--r--",
          out -> out.write(text.toString().getBytes(UTF_8)));
    } catch (IOException e) {
      throw new IOException(file + ": cannot save the map: " + IoErrors.cause(e), e);
    }
  }
}
