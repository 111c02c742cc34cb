package weft.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import weft.files.Durable;

/**
 * Writes many files as one stream: a POSIX tar archive. It is whole only after {@link #finish}, so
 * the reader notices a writer that failed.
 */
public final class BundleWriter {
  public static final String MEDIA_TYPE = "application/x-tar";

  private final OutputStream out;
  private final TarArchiveOutputStream tar;

  public BundleWriter(OutputStream stream) {
    out = new BufferedOutputStream(stream, 1 << 16);
    tar = new TarArchiveOutputStream(out, UTF_8.name());
    tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
    tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
    tar.setAddPaxHeadersForNonAsciiNames(true);
  }

  /** Adds a file. {@code content} must write exactly {@code size} bytes, and not close. */
  public void add(String name, long size, boolean executable, Durable.Content content)
      throws IOException {
    add(name, size, executable, true, content);
  }

  /** Adds a file of the local disk, with its owner's write and execute bits. */
  public void add(String name, Path file) throws IOException {
    Set<PosixFilePermission> mode = Files.getPosixFilePermissions(file);
    add(
        name,
        Files.size(file),
        mode.contains(PosixFilePermission.OWNER_EXECUTE),
        mode.contains(PosixFilePermission.OWNER_WRITE),
        stream -> Files.copy(file, stream));
  }

  public void addLink(String name, String target) throws IOException {
    TarArchiveEntry entry = new TarArchiveEntry(name, TarArchiveEntry.LF_SYMLINK, true);
    entry.setLinkName(target);
    entry.setModTime(0);
    tar.putArchiveEntry(entry);
    tar.closeArchiveEntry();
  }

  /** Like the others, with the owner's write bit. */
  public void add(
      String name, long size, boolean executable, boolean writable, Durable.Content content)
      throws IOException {
    TarArchiveEntry entry = new TarArchiveEntry(name, true);
    entry.setSize(size);
    entry.setModTime(0);
    entry.setMode((executable ? 0555 : 0444) | (writable ? 0200 : 0));
    tar.putArchiveEntry(entry);
    content.writeTo(tar);
    tar.closeArchiveEntry();
  }

  public void finish() throws IOException {
    tar.finish();
    out.flush();
  }
}
