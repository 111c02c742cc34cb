package weft.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;

/** Writes a seeded s-file at once, which would take hours by {@code delta}. */
final class MadeWeave {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yy/MM/dd HH:mm:ss", Locale.ROOT);

  private final OutputStream out;
  private int sum;

  private MadeWeave(OutputStream out) {
    this.out = out;
  }

  /** The words are LINES, DELTAS, CHANGES and FILE. */
  public static void main(String[] words) throws IOException {
    write(
        Integer.parseInt(words[0]),
        Integer.parseInt(words[1]),
        Integer.parseInt(words[2]),
        Path.of(words[3]));
  }

  /** Each delta after the first replaces {@code changes} of the lines. */
  static void write(int lines, int deltas, int changes, Path file) throws IOException {
    MadeWeave weave;
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      out.write("\1h00000\n".getBytes(ISO_8859_1));
      weave = new MadeWeave(out);
      weave.header(deltas);
      weave.body(lines, replacers(lines, deltas, changes));
    }
    try (RandomAccessFile start = new RandomAccessFile(file.toFile(), "rw")) {
      start.writeBytes(String.format(Locale.ROOT, "\1h%05d", weave.sum & 0xFFFF));
    }
  }

  private static Map<Integer, List<Integer>> replacers(int lines, int deltas, int changes) {
    Random random = new Random(1);
    Map<Integer, List<Integer>> byLine = new HashMap<>();
    for (int serial = 2; serial <= deltas; serial++) {
      for (int line : random.ints(1, lines).distinct().limit(changes).toArray()) {
        byLine.computeIfAbsent(line, _ -> new ArrayList<>()).add(serial);
      }
    }
    return byLine;
  }

  private void header(int deltas) throws IOException {
    for (int serial = deltas; serial > 0; serial--) {
      String sid = (1 + (serial - 1) / 9000) + "." + (1 + (serial - 1) % 9000);
      String time = STAMP.format(LocalDateTime.of(1990, 1, 1, 0, 0).plusHours(serial));
      print("\1s 00001/00001/00000\n\1d D " + sid + " " + time + " user1 " + serial);
      print(" " + (serial - 1) + "\n\1c change " + serial + "\n\1e\n");
    }
    print("\1u\n\1U\n\1f e 0\n\1t\n\1T\n");
  }

  private void body(int lines, Map<Integer, List<Integer>> replacers) throws IOException {
    print("\1I 1\n/* %W% */\n");
    for (int line = 1; line < lines; line++) {
      int owner = 1;
      for (int serial : replacers.getOrDefault(line, List.of())) {
        print("\1D " + serial + "\n" + text(line, owner) + "\1E " + serial + "\n");
        print((owner == 1 ? "" : "\1E " + owner + "\n") + "\1I " + serial + "\n");
        owner = serial;
      }
      print(text(line, owner) + (owner == 1 ? "" : "\1E " + owner + "\n"));
    }
    print("\1E 1\n");
  }

  private static String text(int line, int serial) {
    return "\ttotal += weigh(table[" + line + "], " + serial + "); /* one line */\n";
  }

  private void print(String text) throws IOException {
    byte[] bytes = text.getBytes(ISO_8859_1);
    for (byte b : bytes) {
      sum += b;
    }
    out.write(bytes);
  }
}
