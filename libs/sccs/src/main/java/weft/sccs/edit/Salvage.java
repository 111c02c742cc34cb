package weft.sccs.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.Lines;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Header;
import weft.sccs.format.SFileOutput;
import weft.sccs.format.Timestamp;

/** Builds a sound s-file from what can be read of a damaged one, and says what is missing. */
public final class Salvage {
  private static final int MAX_NOTES = 50;
  private static final Pattern SUMMARY =
      Pattern.compile(
          "\1d [DRU] (?:\\d{1,9}\\.[1-9]\\d{0,8}\\.[1-9]\\d{0,8}\\.\\d{1,9}|\\d{1,9}\\.\\d{1,9})"
              + " (\\S+) (\\S+) [^\0]*?([1-9]\\d{0,8}) (\\d{1,9}) *");
  private static final Pattern BLOCK = Pattern.compile("\1([IDE]) ([1-9]\\d{0,8})N?");
  private static final Pattern ZEROS = Pattern.compile("\0{16,}+");

  private final Path damaged;
  private final List<String> notes = new ArrayList<>();
  private final NavigableMap<Integer, String> entries = new TreeMap<>();
  private final Set<Integer> needed = new TreeSet<>();
  private final StringBuilder flags = new StringBuilder();
  private final Map<Integer, Character> open = new TreeMap<>();
  private int inserts;
  private int noted;
  private long number;
  private long bodyStart = Long.MAX_VALUE;
  private boolean crlf;
  private boolean v6;
  private boolean encoded;
  private int current;

  private Salvage(Path damaged) {
    this.damaged = damaged;
  }

  /** Writes the sound file to {@code out}, and returns a sentence for each loss that it met. */
  public static List<String> rebuild(Path damaged, Path out) throws IOException {
    Salvage salvage = new Salvage(damaged);
    salvage.eachLine(salvage::survey);
    if (salvage.entries.isEmpty()) {
      throw new DamagedSFileException(
          1, "no entry of a delta table is left, so nothing can be salvaged");
    }
    salvage.write(out);
    if (salvage.noted > MAX_NOTES) {
      salvage.notes.add("there are " + (salvage.noted - MAX_NOTES) + " more losses");
    }
    return salvage.notes;
  }

  private interface LineReader {
    void read(String line) throws IOException;
  }

  private void eachLine(LineReader reader) throws IOException {
    try (InputStream in = Files.newInputStream(damaged)) {
      Lines lines = new Lines(in);
      for (number = 1; lines.hasMore(); number++) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        lines.copyLine(bytes);
        String line = bytes.toString(ISO_8859_1);
        crlf |= number == 1 && line.endsWith("\r\n");
        int end = crlf && line.endsWith("\r\n") ? 2 : line.endsWith("\n") ? 1 : 0;
        reader.read(line.substring(0, line.length() - end));
      }
    }
  }

  /** The first pass: the header, and the serials that the body uses. */
  private void survey(String line) {
    v6 |= number == 1 && line.startsWith("\1hV6");
    Matcher block = BLOCK.matcher(line);
    if (block.matches()) {
      bodyStart = Math.min(bodyStart, number);
      needed.add(Integer.valueOf(block.group(2)));
    }
    if (number >= bodyStart) {
      return;
    }
    Matcher summary = SUMMARY.matcher(line);
    if (line.indexOf(0) >= 0 && !summary.matches()) {
      current = 0;
      note("line " + number + ": part of the header is lost under zero bytes");
    } else if (summary.matches() && Timestamp.parse(summary.group(1), summary.group(2)) != null) {
      int serial = Integer.parseInt(summary.group(3));
      int predecessor = Integer.parseInt(summary.group(4));
      boolean usable = predecessor < serial && line.charAt(summary.start(3) - 1) == ' ';
      current = usable && entries.putIfAbsent(serial, line + "\n") == null ? serial : 0;
      if (usable && predecessor > 0) {
        needed.add(predecessor);
      }
    } else if (line.startsWith("\1d") || line.equals("\1e")) {
      current = 0;
    } else if (current > 0 && line.matches("\1[ixg](?: \\d{1,9})++")) {
      entries.merge(current, line + "\n", String::concat);
    } else if (line.matches("(?s)\1f (?:e [01]|[a-df-z].*)")) {
      flags.append(line).append('\n');
      encoded |= line.equals("\1f e 1");
    } else if (line.equals("\1T")) {
      bodyStart = number + 1;
    }
  }

  private void write(Path out) throws IOException {
    for (int serial : needed) {
      if (!entries.containsKey(serial)) {
        int before = Objects.requireNonNullElse(entries.lowerKey(serial), 0);
        entries.put(serial, "\1d R 0.0 70/01/01 00:00:00 lost " + serial + " " + before + "\n");
        note(
            "the entry of serial "
                + serial
                + " is missing; its changes count only in deltas that were made from it");
      }
    }
    Header.FirstLine firstLine =
        v6 ? new Header.FirstLine("\1hV6,sum=", 0, "") : Header.FirstLine.V4;
    try (SFileOutput output = new SFileOutput(out, firstLine, damaged)) {
      for (String entry : entries.descendingMap().values()) {
        output.print("\1s 00000/00000/00000\n" + entry + "\1e\n");
      }
      output.print("\1u\n\1U\n" + flags + "\1t\n\1T\n");
      eachLine(
          line -> {
            if (number >= bodyStart) {
              copy(line, output);
            }
          });
      if (!open.isEmpty() || bodyStart >= number) {
        note("the end of the body is missing, or a line that closes a block is");
      }
      for (int serial : open.keySet()) {
        output.control('E', serial);
      }
      output.finish();
    }
  }

  private void copy(String line, SFileOutput output) throws IOException {
    Matcher zeros = ZEROS.matcher(line);
    if (!v6 && zeros.find()) {
      note(
          "line "
              + number
              + ": "
              + line.chars().filter(c -> c == 0).count()
              + " bytes are zeros; the text there is missing, and lines after it may be of other revisions");
      for (String rest : ZEROS.split(line, -1)) {
        if (!rest.isEmpty()) {
          copy(rest, output);
        }
      }
      return;
    }
    Matcher block = BLOCK.matcher(line);
    if (block.matches() && entries.containsKey(Integer.valueOf(block.group(2)))) {
      control(block.group(1).charAt(0), Integer.parseInt(block.group(2)), output);
    } else if (line.startsWith("\1")
        && !(v6 && (line.startsWith("\1\1") || line.startsWith("\1N")))) {
      note("line " + number + ": " + Bytes.quote(line) + " is no control line, and is left out");
    } else if (encoded && !isEncoded(line)) {
      note("line " + number + " is not uuencoded, so its bytes are missing");
    } else {
      if (inserts == 0) {
        note("line " + number + ": text is outside every block, and is taken as the first delta's");
        control('I', entries.firstKey(), output);
      }
      output.print(line + "\n");
    }
  }

  private static boolean isEncoded(String line) {
    return line.matches("[ -`]{1,88}")
        && line.length() > (((line.charAt(0) - ' ') & 63) * 4 + 2) / 3;
  }

  private void control(char key, int serial, SFileOutput output) throws IOException {
    Character was = open.remove(serial);
    if ((was == null) == (key == 'E')) {
      note(
          "line "
              + number
              + ": the "
              + (key == 'E' ? "start" : "end")
              + " of a block of serial "
              + serial
              + " is missing, so lines before this may be wrongly there or absent");
    }
    if (was != null) {
      inserts -= was == 'I' ? 1 : 0;
      output.control('E', serial);
    }
    if (key != 'E') {
      inserts += key == 'I' ? 1 : 0;
      open.put(serial, key);
      output.control(key, serial);
    }
  }

  private void note(String loss) {
    if (++noted <= MAX_NOTES) {
      notes.add(loss);
    }
  }
}
