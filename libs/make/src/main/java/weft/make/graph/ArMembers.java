package weft.make.graph;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.make.makefile.MakeException;

/** The dates of the members of an {@code ar} archive, in the System V, thin or BSD layout. */
public final class ArMembers {
  private static final int HEADER = 60;
  private static final int DATE = 16;
  private static final int MAX_NAMES = 64 << 20;

  private record Member(long header, long seconds) {}

  private final String archive;
  private final Path file;
  private final long time;
  private final Map<String, Member> members = new HashMap<>();

  /** The index of symbols, as the archive has it, and the width of its numbers. */
  private long indexAt;

  private long indexSize;
  private int indexWidth;

  public ArMembers(Disk disk, String name) throws IOException {
    archive = name;
    file = disk.path(name);
    time = disk.time(name);
    if (time != Disk.MISSING) {
      try (FileChannel in = FileChannel.open(file)) {
        readMembers(in);
      } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
        throw damaged();
      }
    }
  }

  private void readMembers(FileChannel in) throws IOException {
    long end = in.size();
    String magic = end == 0 ? "!<arch>\n" : text(in, 0, 8);
    boolean thin = magic.equals("!<thin>\n");
    require(thin || magic.equals("!<arch>\n"));
    String longNames = "";
    for (long at = 8; at < end; ) {
      String header = text(in, at, HEADER);
      String name = header.substring(0, DATE).trim();
      long size = Long.parseLong(header.substring(48, 58).trim());
      boolean table = name.equals("/") || name.equals("//") || name.equals("/SYM64/");
      long stored = thin && !table ? 0 : size;
      require(header.endsWith("`\n") && size >= 0 && at + HEADER + stored <= end);
      if (name.equals("//")) {
        longNames = text(in, at + HEADER, size);
      } else if (table) {
        indexAt = at + HEADER;
        indexSize = size;
        indexWidth = name.equals("/") ? Integer.BYTES : Long.BYTES;
      } else {
        if (name.startsWith("#1/")) {
          name = text(in, at + HEADER, Long.parseLong(name.substring(3))).replace("\0", "");
        } else if (name.startsWith("/")) {
          int from = Integer.parseInt(name.substring(1));
          name = longNames.substring(from, longNames.indexOf('\n', from));
        }
        members.putIfAbsent(
            FileNames.baseName(name.endsWith("/") ? name.substring(0, name.length() - 1) : name),
            new Member(at, Long.parseLong(header.substring(DATE, DATE + 12).trim())));
      }
      at += HEADER + stored + stored % 2;
    }
  }

  private static String text(FileChannel in, long at, long length) throws IOException {
    require(length <= MAX_NAMES);
    ByteBuffer bytes = ByteBuffer.allocate((int) length);
    while (bytes.hasRemaining()) {
      require(in.read(bytes, at + bytes.position()) >= 0);
    }
    return new String(bytes.array(), ISO_8859_1);
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException();
    }
  }

  private MakeException damaged() {
    return new MakeException(
        archive + " is no archive, or is damaged", "remove it, so that it is made again");
  }

  /** The index has a count, the place of each symbol's member, and then the symbols' names. */
  @Nullable String definerOf(String symbol) throws IOException {
    if (indexSize == 0) {
      return null;
    }
    try (FileChannel in = FileChannel.open(file)) {
      String index = text(in, indexAt, indexSize);
      int count = Math.toIntExact(number(index, 0));
      List<String> symbols = List.of(index.substring((count + 1) * indexWidth).split("\0", -1));
      int found = symbols.indexOf(symbol);
      long header = found < 0 || found >= count ? -1 : number(index, found + 1);
      for (Map.Entry<String, Member> member : members.entrySet()) {
        if (member.getValue().header() == header) {
          return member.getKey();
        }
      }
      return null;
    } catch (IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException e) {
      throw damaged();
    }
  }

  private long number(String index, int place) {
    return new BigInteger(
            1, index.substring(place * indexWidth, (place + 1) * indexWidth).getBytes(ISO_8859_1))
        .longValueExact();
  }

  /** The time of the archive itself, when it was read. */
  long time() {
    return time;
  }

  /** In nanoseconds, though archives keep whole seconds. */
  long timeOf(String name) {
    Member member = members.get(FileNames.baseName(name));
    return member == null ? Disk.MISSING : TimeUnit.SECONDS.toNanos(member.seconds());
  }

  /** Returns false if there is no such member. */
  public boolean touch(String name) throws IOException {
    Member member = members.get(FileNames.baseName(name));
    if (member == null) {
      return false;
    }
    byte[] date = "%-12d".formatted(Instant.now().getEpochSecond()).getBytes(ISO_8859_1);
    try (FileChannel out = FileChannel.open(file, WRITE)) {
      return out.write(ByteBuffer.wrap(date), member.header() + DATE) == date.length;
    }
  }
}
