package weft.convert.svn;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.files.BlockInputStream;
import weft.protocol.Problem;

/** The pieces that a dump is made of: blocks of headers, of properties, and of bytes. */
final class DumpInput {
  private static final int LONGEST_LINE = 64 << 10;
  private static final int MOST_HEADERS = 100;
  private static final int MOST_PROPERTY_BYTES = 64 << 20;
  private static final Pattern LENGTH = Pattern.compile("[0-9]{1,18}");
  private static final Pattern PROPERTY_LINE = Pattern.compile("[KVD] [0-9]{1,9}");
  private static final String FIRST_HEADER = "SVN-fs-dump-format-version";

  private final InputStream in;
  private long offset;
  private boolean ended;

  /** One record's headers. */
  record Headers(Map<String, String> values) {
    @Nullable String get(String name) {
      return values.get(name);
    }

    boolean isTrue(String name) {
      return "true".equals(values.get(name));
    }

    /** It is -1 if there is no such header. */
    long number(String name) throws MalformedDumpException {
      String text = values.get(name);
      if (text != null && !LENGTH.matcher(text).matches()) {
        throw new MalformedDumpException(name + " is not a number");
      }
      return text == null ? -1 : Long.parseLong(text);
    }
  }

  DumpInput(InputStream stream) {
    in = new BufferedInputStream(stream, 1 << 16);
  }

  long offset() {
    return offset;
  }

  /** Whether it has read all that there is. */
  boolean hasEnded() {
    return ended;
  }

  /** Refuses what does not start as a dump does, and says what it is. */
  void requireDump(String name) throws IOException {
    in.mark(64);
    String start = new String(in.readNBytes(64), ISO_8859_1);
    in.reset();
    ended = start.isEmpty();
    if (start.replace("\0", "").matches("(?s).{2,3}SVN-fs-dump.*")
        || start.matches("(?s)" + FIRST_HEADER + ": [0-9]+\r.*")) {
      throw Problem.Kind.INVALID.because(
          name + " was saved as text, which has changed its bytes",
          "dump again with `svnadmin dump --file`; PowerShell's > and editors change a dump");
    } else if (start.matches("(?s)(\u001f\u008b|BZh|\u00fd7zXZ|\\(\u00b5/\u00fd|PK\3\4).*")) {
      throw Problem.Kind.INVALID.because(
          name + " is compressed",
          "unpack it on the way, as in: "
              + switch (start.charAt(0)) {
                case 'B' -> "bzcat";
                case '\u00fd' -> "xzcat";
                case '(' -> "zstdcat";
                case 'P' -> "unzip -p";
                default -> "zcat";
              }
              + " FILE | weft import - PROJECT");
    } else if (start.matches("(?s)# v[0-9] git bundle.*")) {
      throw Problem.Kind.INVALID.because(
          name + " is a git bundle", "run `git clone --mirror` on it, and import that copy");
    } else if (!start.startsWith(FIRST_HEADER)) {
      throw Problem.Kind.INVALID.because(
          name + (ended ? " is empty" : " is no Subversion dump"),
          "give a directory, a repository, or what `svnadmin dump` or `svnrdump dump` wrote");
    }
  }

  /** Null at the end of the dump. */
  @Nullable Headers headers() throws IOException {
    Map<String, String> values = new HashMap<>();
    while (true) {
      String line = line(values.isEmpty());
      if (line == null) {
        return null;
      } else if (line.isEmpty() && !values.isEmpty()) {
        return new Headers(values);
      } else if (!line.isEmpty()) {
        int colon = line.indexOf(':');
        if (colon < 1 || values.size() == MOST_HEADERS) {
          throw new MalformedDumpException(
              "a header should be here, so a length before it is wrong or bytes were lost");
        }
        values.put(
            line.substring(0, colon),
            line.substring(line.startsWith(": ", colon) ? colon + 2 : colon + 1));
      }
    }
  }

  /** A property that is deleted has no value. */
  Map<String, Optional<byte[]>> properties(long length) throws IOException {
    if (length > MOST_PROPERTY_BYTES) {
      throw new MalformedDumpException("its properties are over 64 MiB");
    }
    long end = offset + length;
    Map<String, Optional<byte[]>> properties = new LinkedHashMap<>();
    for (String line = line(false); !"PROPS-END".equals(line); line = line(false)) {
      boolean deleted = line != null && line.startsWith("D");
      String name = new String(field(line, deleted ? 'D' : 'K', end), UTF_8);
      properties.put(name, deleted ? Optional.empty() : Optional.of(field(line(false), 'V', end)));
    }
    if (offset != end) {
      throw new MalformedDumpException(
          "its properties do not have the length that Prop-content-length gives");
    }
    return properties;
  }

  private byte[] field(@Nullable String line, char letter, long end) throws IOException {
    if (line == null
        || !PROPERTY_LINE.matcher(line).matches()
        || line.charAt(0) != letter
        || offset + Long.parseLong(line.substring(2)) > end) {
      throw new MalformedDumpException("its properties are malformed");
    }
    byte[] value = bytes(Long.parseLong(line.substring(2))).readAllBytes();
    if (!"".equals(line(false))) {
      throw new MalformedDumpException("a property does not have its stated length");
    }
    return value;
  }

  /** The next so many bytes. Reading them fails if the dump ends first. */
  InputStream bytes(long length) {
    long end = offset + length;
    return new BlockInputStream() {
      @Override
      public int read(byte[] bytes, int from, int wanted) throws IOException {
        if (offset == end) {
          return -1;
        }
        int count = in.read(bytes, from, (int) Math.min(wanted, end - offset));
        if (count < 0) {
          throw cutShort();
        }
        offset += count;
        return count;
      }
    };
  }

  private @Nullable String line(boolean mayEnd) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0 && mayEnd && line.size() == 0) {
        ended = true;
        return null;
      } else if (next < 0) {
        offset += line.size();
        throw cutShort();
      } else if (line.size() == LONGEST_LINE) {
        throw new MalformedDumpException("a line is over 64 KiB");
      }
      line.write(next);
    }
    offset += line.size() + 1;
    return line.toString(UTF_8);
  }

  private MalformedDumpException cutShort() {
    ended = true;
    return new MalformedDumpException("it is cut short");
  }
}
