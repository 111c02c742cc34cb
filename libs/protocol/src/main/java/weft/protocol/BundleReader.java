package weft.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;

/**
 * Reads a tar stream's files in turn. A stream that is malformed or cut short is a {@link
 * ProblemException}. Names are as the sender wrote them: check before use.
 */
public final class BundleReader {
  /** The library holds a long name or extended header in memory, however large it claims to be. */
  private static final int MOST_HEADER_BYTES = 1 << 20;

  /** It also follows a chain of headers by recursion. */
  private static final int HEADER_COST = MOST_HEADER_BYTES / 32;

  private final TarArchiveInputStream tar;
  private int count;
  private int directories;
  private long headerBytesLeft;

  /**
   * One file. Read {@code content} before the next; closing it does no harm. A link's content is
   * its target.
   */
  public record Entry(
      String name,
      long size,
      boolean executable,
      boolean writable,
      boolean symlink,
      InputStream content) {}

  public BundleReader(InputStream in) {
    tar =
        new TarArchiveInputStream(new BufferedInputStream(in, 1 << 16), UTF_8.name()) {
          // The library takes a stream that is cut between two files for a whole one.
          @Override
          protected byte[] readRecord() throws IOException {
            headerBytesLeft -= HEADER_COST;
            if (headerBytesLeft < 0) {
              throw Problem.Kind.TOO_LARGE.because("a file in the tar stream has too many headers");
            }
            byte[] record = super.readRecord();
            if (record == null) {
              throw new EOFException("it is cut short, or compressed");
            }
            return record;
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            try {
              int read = super.read(bytes, offset, length);
              headerBytesLeft -= isHeader(getCurrentEntry()) ? read : 0;
              if (headerBytesLeft < 0) {
                throw Problem.Kind.TOO_LARGE.because("a header in the tar stream is over 1 MiB");
              }
              return read;
            } catch (IOException e) {
              throw unreadable(e);
            }
          }

          @Override
          public void close() {}
        };
  }

  /** The next file, or null after the last. Directories are passed over. */
  public @Nullable Entry next() {
    TarArchiveEntry entry;
    try {
      do {
        headerBytesLeft = MOST_HEADER_BYTES;
        entry = tar.getNextEntry();
        if (entry != null
            && entry.isDirectory()
            && (entry.getSize() > MOST_HEADER_BYTES
                || directories++ > 4 * Limits.FILES_PER_REQUEST)) {
          throw Texts.tooManyFiles();
        }
      } while (entry != null && entry.isDirectory());
    } catch (IOException e) {
      throw unreadable(e);
    }
    if (entry == null) {
      return null;
    }
    if (entry.isSymbolicLink() && !entry.getLinkName().isEmpty()) {
      byte[] target = entry.getLinkName().getBytes(UTF_8);
      return new Entry(
          entry.getName(), target.length, false, false, true, new ByteArrayInputStream(target));
    }
    if (entry.isSymbolicLink()
        || entry.isLink()
        || entry.isFIFO()
        || entry.isBlockDevice()
        || entry.isCharacterDevice()
        || entry.isSparse()) {
      throw Problem.Kind.INVALID.because(
          entry.getName() + " is not a regular file",
          "leave it out, or pack it with tar --hard-dereference");
    }
    int mode = entry.getMode();
    return new Entry(
        entry.getName(), entry.getSize(), (mode & 0100) != 0, (mode & 0200) != 0, false, tar);
  }

  /** Like {@link #next}, for an upload, which is held to the stated limits. */
  public @Nullable Entry nextWithinLimits() {
    Entry entry = next();
    if (entry != null) {
      Limits.requireSize(entry.name(), entry.size());
      // One more than the limit, for a check-in's manifest or a tree's log.
      if (count++ > Limits.FILES_PER_REQUEST) {
        throw Texts.tooManyFiles();
      }
    }
    return entry;
  }

  private static ProblemException unreadable(IOException cause) {
    return Problem.Kind.INVALID.because(
        "the tar stream cannot be read: " + IoErrors.describe(cause),
        "send a whole, uncompressed tar archive");
  }

  private static boolean isHeader(TarArchiveEntry entry) {
    return entry.isPaxHeader()
        || entry.isGlobalPaxHeader()
        || entry.isGNULongNameEntry()
        || entry.isGNULongLinkEntry();
  }
}
