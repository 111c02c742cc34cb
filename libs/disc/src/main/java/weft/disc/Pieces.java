package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.disc.iso.IsoFile;
import weft.disc.iso.Unreadable;
import weft.files.Durable;
import weft.scratch.Scratch;
import weft.scratch.Sequences;

/**
 * How a volume's files are cut into pieces, each of which is encrypted alone. A piece lists what it
 * holds, so it needs no other.
 */
final class Pieces {
  static final String FOLDER = "pieces/";
  static final String FORMAT = "weft-piece 1 ";
  static final int LARGEST = 8 << 20;

  private static final int SMALLEST = 64 << 10;
  private static final int PER_VOLUME = 1000;
  private static final Pattern LINE =
      Pattern.compile("([0-9]{1,15})\t([0-9]{1,8})\t([0-9]{1,15})\t(444|555)\t([^\\x00\t]+)");

  private final List<Stretch> stretches;
  private final List<Piece> pieces = new ArrayList<>();

  /** {@code size} bytes of a file of {@code total}, from byte {@code start} on. */
  record Stretch(String path, long start, int size, long total, boolean executable) {
    byte[] line() {
      return (start
              + "\t"
              + size
              + "\t"
              + total
              + "\t"
              + (executable ? "555" : "444")
              + "\t"
              + Sums.escape(path).replace("\t", "\\t")
              + "\n")
          .getBytes(UTF_8);
    }

    static Stretch parse(String line) throws Unreadable {
      Matcher fields = LINE.matcher(line);
      if (!fields.matches()) {
        throw new Unreadable("its list of files is malformed");
      }
      return new Stretch(
          Sums.unescape(fields.group(5)),
          Long.parseLong(fields.group(1)),
          Integer.parseInt(fields.group(2)),
          Long.parseLong(fields.group(3)),
          fields.group(4).equals("555"));
    }
  }

  /** {@code bytes} counts its stretches with their lines. */
  private record Piece(int from, int to, int bytes) {
    byte[] heading() {
      return (FORMAT + (to - from) + "\n").getBytes(UTF_8);
    }

    int size() {
      return heading().length + bytes;
    }
  }

  /** Takes each piece's text in turn. */
  interface Taker {
    void take(String path, byte[] text) throws IOException;
  }

  Pieces(Iterable<IsoFile> files, Scratch scratch) {
    stretches = scratch.list(Stretch.class);
    int room =
        Math.clamp(
            Sequences.stream(files).mapToLong(IsoFile::size).sum() / PER_VOLUME, SMALLEST, LARGEST);
    int from = 0;
    int used = 0;
    for (IsoFile file : files) {
      long start = 0;
      do {
        Stretch stretch =
            new Stretch(
                file.path(),
                start,
                (int) Math.min(file.size() - start, room - used),
                file.size(),
                (file.mode() & 0100) != 0);
        stretches.add(stretch);
        start += stretch.size;
        used += stretch.size + stretch.line().length;
        if (used >= room) {
          pieces.add(new Piece(from, stretches.size(), used));
          from = stretches.size();
          used = 0;
        }
      } while (start < file.size());
    }
    if (used > 0) {
      pieces.add(new Piece(from, stretches.size(), used));
    }
  }

  /** By their paths, before encryption. */
  SortedMap<String, Integer> sizes() {
    SortedMap<String, Integer> sizes = new TreeMap<>();
    pieces.forEach(piece -> sizes.put(pathOf(sizes.size()), piece.size()));
    return sizes;
  }

  private static String pathOf(int index) {
    return FOLDER + "%06d.age".formatted(index + 1);
  }

  /** {@code files} writes the files' bytes end to end. */
  void cut(Durable.Content files, Taker taker) throws IOException {
    Cutter cutter = new Cutter(taker);
    cutter.passOnFull();
    files.writeTo(cutter);
    if (cutter.index < pieces.size()) {
      throw new IllegalStateException("the files are shorter than their sizes");
    }
  }

  private final class Cutter extends OutputStream {
    private final Taker taker;
    private final Iterator<Stretch> next = stretches.iterator();
    private final ByteArrayOutputStream text = new ByteArrayOutputStream();
    private int index;

    Cutter(Taker taker) {
      this.taker = taker;
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      for (int done = 0; done < length; ) {
        int count = Math.min(length - done, pieces.get(index).size() - text.size());
        text.write(bytes, from + done, count);
        done += count;
        passOnFull();
      }
    }

    /** A piece of empty files is full as soon as it is begun. */
    void passOnFull() throws IOException {
      for (; index < pieces.size(); index++) {
        Piece piece = pieces.get(index);
        if (text.size() == 0) {
          text.writeBytes(piece.heading());
          for (int count = piece.from; count < piece.to; count++) {
            text.writeBytes(next.next().line());
          }
        }
        if (text.size() < piece.size()) {
          return;
        }
        taker.take(pathOf(index), text.toByteArray());
        text.reset();
      }
    }
  }
}
