package weft.chunks;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the text that says which ranges of which packs give a content, a line at a time. */
public final class RangeList implements Closeable {
  static final String VERSION = "weft-ranges 1";
  private static final int LONGEST_LINE = 128;
  private static final Pattern CONTENT = Pattern.compile("([0-9a-f]{64}) ([0-9]{1,15})");

  private final InputStream in;
  private final String sha256;
  private final long size;
  private int lines;

  public RangeList(InputStream text) throws IOException {
    in = new BufferedInputStream(text);
    try {
      String version = String.valueOf(line());
      if (!version.equals(VERSION)) {
        throw version.matches("weft-ranges [0-9]+")
            ? new ChunkException("its range list needs a later release of Weft")
            : malformed();
      }
      Matcher content = CONTENT.matcher(String.valueOf(line()));
      if (!content.matches()) {
        throw malformed();
      }
      sha256 = content.group(1);
      size = Long.parseLong(content.group(2));
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  public static RangeList open(Path file) throws IOException {
    return new RangeList(Files.newInputStream(file));
  }

  /** The content's. */
  public String sha256() {
    return sha256;
  }

  public long size() {
    return size;
  }

  /** Null after the last. */
  public @Nullable Range next() throws IOException {
    String line = line();
    return line == null ? null : Range.parse(line).orElseThrow(this::malformed);
  }

  /** Reads the rest. Those packs may have others for their base. */
  public SortedSet<String> packs() throws IOException {
    SortedSet<String> packs = new TreeSet<>();
    for (Range range; (range = next()) != null; ) {
      packs.add(range.pack());
    }
    return packs;
  }

  private @Nullable String line() throws IOException {
    lines++;
    StringBuilder line = new StringBuilder();
    for (int c; (c = in.read()) != '\n'; ) {
      if (c < 0 && line.isEmpty()) {
        return null;
      } else if (c < 0 || line.append((char) c).length() > LONGEST_LINE) {
        throw malformed();
      }
    }
    return line.toString();
  }

  private ChunkException malformed() {
    return new ChunkException("line " + lines + " of its range list is malformed");
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
