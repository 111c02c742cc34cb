package weft.workspace.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.DosFileAttributes;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import weft.files.Platform;

/**
 * A stamp is a file's size, modification time and change time. The last cannot be set back. On
 * Windows the JDK gives none, so the read-only attribute stands in its place.
 */
public final class Stamps {
  // The JDK gives a change time only in a map, which takes twice as long as the system call. Where
  // the launcher has opened its package, the time is read from the attributes themselves.
  private static final @Nullable VarHandle CHANGE_SECOND = field("st_ctime_sec");
  private static final @Nullable VarHandle CHANGE_NANO = field("st_ctime_nsec");

  /** Longer than the tick of any file system's clock. */
  private static final long SETTLED_MILLIS = 2000;

  private Stamps() {}

  /**
   * For a file that has only folders above it. If it cannot be looked at, a closer look names the
   * fault.
   */
  public static boolean matches(Path file, String stamp) {
    try {
      if (Platform.WINDOWS) {
        return of(Files.readAttributes(file, DosFileAttributes.class, NOFOLLOW_LINKS))
            .equals(stamp);
      }
      if (CHANGE_SECOND == null || CHANGE_NANO == null) {
        return of(Files.readAttributes(file, "unix:size,ctime,lastModifiedTime", NOFOLLOW_LINKS))
            .equals(stamp);
      }
      PosixFileAttributes facts =
          Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
      // To spell the numbers out would take as long as the look itself.
      int at = after(stamp, 0, facts.size());
      at = after(stamp, at, facts.lastModifiedTime().to(TimeUnit.NANOSECONDS));
      at = after(stamp, at, (long) CHANGE_SECOND.get(facts));
      return after(stamp, at, (long) CHANGE_NANO.get(facts)) == stamp.length() + 1;
    } catch (IOException _) {
      return false;
    }
  }

  /**
   * A folder's, if any later change of its names is sure to give it another. Otherwise it is empty.
   */
  public static String ofSettled(Path folder) {
    try {
      // Not every file system of Windows gives a folder a new time.
      Map<String, Object> facts =
          Platform.WINDOWS
              ? Map.of()
              : Files.readAttributes(folder, "unix:size,ctime,lastModifiedTime", NOFOLLOW_LINKS);
      return facts.get("ctime") instanceof FileTime changed
              && changed.toMillis() < System.currentTimeMillis() - SETTLED_MILLIS
          ? of(facts)
          : "";
    } catch (IOException _) {
      return "";
    }
  }

  static String of(DosFileAttributes facts) {
    return facts.size()
        + " "
        + facts.lastModifiedTime().to(TimeUnit.NANOSECONDS)
        + (facts.isReadOnly() ? " r" : " w");
  }

  /** From the attributes of the "unix" view. */
  @SuppressWarnings("UnnecessaryStringBuilder") // A concatenation takes long to warm up.
  static String of(Map<String, Object> facts) {
    long size = (Long) requireNonNull(facts.get("size"));
    FileTime modified = (FileTime) requireNonNull(facts.get("lastModifiedTime"));
    Instant changed = ((FileTime) requireNonNull(facts.get("ctime"))).toInstant();
    return new StringBuilder(64)
        .append(size)
        .append(' ')
        .append(modified.to(TimeUnit.NANOSECONDS))
        .append(' ')
        .append(changed.getEpochSecond())
        .append('.')
        .append(changed.getNano())
        .toString();
  }

  /** Where the next number starts, if the one at {@code from} is {@code wanted}; else -1. */
  private static int after(String stamp, int from, long wanted) {
    if (from < 0) {
      return -1;
    }
    long number = 0;
    int at = from;
    for (char digit; at < stamp.length() && (digit = stamp.charAt(at)) >= '0'; at++) {
      number = number * 10 + digit - '0';
    }
    return at > from && number == wanted ? at + 1 : -1;
  }

  private static @Nullable VarHandle field(String name) {
    try {
      Class<?> attributes = Class.forName("sun.nio.fs.UnixFileAttributes");
      return MethodHandles.privateLookupIn(attributes, MethodHandles.lookup())
          .findVarHandle(attributes, name, long.class);
    } catch (ReflectiveOperationException _) {
      return null;
    }
  }
}
