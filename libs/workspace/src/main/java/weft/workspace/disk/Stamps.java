package weft.workspace.disk;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A stamp is a file's size, modification time and change time. The last cannot be set back. */
public final class Stamps {
  // The JDK gives a change time only in a map, which takes twice as long as the system call. Where
  // the launcher has opened its package, the time is read from the attributes themselves.
  private static final @Nullable VarHandle CHANGE_SECOND = field("st_ctime_sec");
  private static final @Nullable VarHandle CHANGE_NANO = field("st_ctime_nsec");

  private Stamps() {}

  /**
   * For a file that has only folders above it. If it cannot be looked at, a closer look names the
   * fault.
   */
  public static boolean matches(Path file, String stamp) {
    try {
      if (CHANGE_SECOND == null || CHANGE_NANO == null) {
        return of(Files.readAttributes(file, "unix:size,ctime,lastModifiedTime", NOFOLLOW_LINKS))
            .equals(stamp);
      }
      PosixFileAttributes facts =
          Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
      return of(
              facts.size(),
              facts.lastModifiedTime(),
              (long) CHANGE_SECOND.get(facts),
              (long) CHANGE_NANO.get(facts))
          .equals(stamp);
    } catch (IOException _) {
      return false;
    }
  }

  /** From the attributes of the "unix" view. */
  static String of(Map<String, Object> facts) {
    Instant changed = ((FileTime) requireNonNull(facts.get("ctime"))).toInstant();
    return of(
        (Long) requireNonNull(facts.get("size")),
        (FileTime) requireNonNull(facts.get("lastModifiedTime")),
        changed.getEpochSecond(),
        changed.getNano());
  }

  @SuppressWarnings("UnnecessaryStringBuilder") // A concatenation takes long to warm up.
  private static String of(long size, FileTime modified, long changeSecond, long changeNano) {
    return new StringBuilder(64)
        .append(size)
        .append(' ')
        .append(modified.to(TimeUnit.NANOSECONDS))
        .append(' ')
        .append(changeSecond)
        .append('.')
        .append(changeNano)
        .toString();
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
