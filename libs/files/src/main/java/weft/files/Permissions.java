package weft.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/**
 * A file's permissions, spelt as in rw-r--r--. On Windows only the owner's write bit counts, as the
 * read-only attribute, and the folder decides who else can read.
 */
public final class Permissions {
  private Permissions() {}

  /** Makes a new file, to which the user's umask applies. Finish it with {@link #afterCreating}. */
  public static OutputStream create(Path file, String bits) throws IOException {
    return Platform.WINDOWS
        ? Files.newOutputStream(file, CREATE_NEW, WRITE)
        : Channels.newOutputStream(
            Files.newByteChannel(
                file,
                Set.of(CREATE_NEW, WRITE),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(bits))));
  }

  /** Windows cannot make a file that is read-only from the start. */
  public static void afterCreating(Path file, String bits) throws IOException {
    if (Platform.WINDOWS) {
      set(file, bits);
    }
  }

  public static void set(Path file, String bits) throws IOException {
    if (Platform.WINDOWS) {
      setWritable(file, bits.charAt(1) == 'w');
    } else {
      Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(bits));
    }
  }

  public static String of(Path file) throws IOException {
    return Platform.WINDOWS
        ? (isReadOnly(file) ? "r--r--r--" : "rw-r--r--")
        : PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }

  /** Returns whether that changed anything. */
  public static boolean setWritable(Path file, boolean writable) throws IOException {
    if (Platform.WINDOWS) {
      boolean changes = isReadOnly(file) == writable;
      if (changes) {
        Files.setAttribute(file, "dos:readonly", !writable, NOFOLLOW_LINKS);
      }
      return changes;
    }
    Set<PosixFilePermission> bits = Files.getPosixFilePermissions(file, NOFOLLOW_LINKS);
    boolean changed =
        writable
            ? bits.add(PosixFilePermission.OWNER_WRITE)
            : bits.removeAll(PosixFilePermissions.fromString("-w--w--w-"));
    if (changed) {
      Files.setPosixFilePermissions(file, bits);
    }
    return changed;
  }

  /** Windows deletes and replaces no read-only file. Returns whether it was one. */
  static boolean allowRemoval(Path file) throws IOException {
    return Platform.WINDOWS && Files.exists(file, NOFOLLOW_LINKS) && setWritable(file, true);
  }

  private static boolean isReadOnly(Path file) throws IOException {
    return Files.readAttributes(file, DosFileAttributes.class, NOFOLLOW_LINKS).isReadOnly();
  }
}
