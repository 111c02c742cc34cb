package weft.files;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Reads that come from the medium, and not from the kernel's page cache. The pages are dropped with
 * posix_fadvise, because some file systems refuse direct I/O and none refuses that.
 */
public final class Uncached {
  private static final int O_RDONLY_CLOEXEC = 0x80000;
  private static final int POSIX_FADV_DONTNEED = 4;

  private static final MethodHandle OPEN =
      link(
          "open",
          FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT),
          Linker.Option.firstVariadicArg(2));
  private static final MethodHandle ADVISE =
      link(
          "posix_fadvise",
          FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT));
  private static final MethodHandle CLOSE =
      link("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT));

  private Uncached() {}

  /** The file's bytes as its medium holds them. */
  public static InputStream open(Path file) throws IOException {
    evict(file);
    return Files.newInputStream(file);
  }

  /** Makes the next read of each of the file's bytes go to its medium. */
  public static void evict(Path file) throws IOException {
    // The kernel keeps pages that are not written out yet.
    try {
      Durable.sync(file);
    } catch (IOException e) {
      // A mounted disc refuses to sync, and has no such pages.
      if (!Files.getFileStore(file).isReadOnly()) {
        throw e;
      }
    }
    if (!dropPages(FileNames.of(file))) {
      throw new FileSystemException(file.toString(), null, "its cached pages cannot be dropped");
    }
  }

  private static boolean dropPages(String name) {
    try (Arena arena = Arena.ofConfined()) {
      int descriptor =
          (int) OPEN.invokeExact(arena.allocateFrom(name, ISO_8859_1), O_RDONLY_CLOEXEC);
      if (descriptor < 0) {
        return false;
      }
      int advised = (int) ADVISE.invokeExact(descriptor, 0L, 0L, POSIX_FADV_DONTNEED);
      int closed = (int) CLOSE.invokeExact(descriptor);
      return advised == 0 && closed == 0;
    } catch (Throwable e) {
      throw new IllegalStateException("a native call could not be made", e);
    }
  }

  private static MethodHandle link(
      String name, FunctionDescriptor signature, Linker.Option... options) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), signature, options);
  }
}
