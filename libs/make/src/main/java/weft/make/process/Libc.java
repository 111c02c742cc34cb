package weft.make.process;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.List;

/**
 * Calls into the C library, with the memory for one thread's arguments. The JDK's own processes
 * would re-encode commands and variables, and cannot tell a signal from an exit status.
 */
final class Libc implements AutoCloseable {
  private static final int EINTR = 4;
  private static final Linker LINKER = Linker.nativeLinker();

  /** Linking is slow, so all share one signature. A C function ignores further arguments. */
  private static final MethodHandle CALL =
      LINKER.downcallHandle(
          FunctionDescriptor.of(
              JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG),
          Linker.Option.captureCallState("errno"));

  enum Function {
    CLOSE("close"),
    PIPE("pipe2"),
    POLL("poll"),
    READ("read"),
    SIGNAL("signal"),
    WAIT("waitpid"),
    SPAWN("posix_spawn"),
    ACTIONS_INIT("posix_spawn_file_actions_init"),
    ACTIONS_DESTROY("posix_spawn_file_actions_destroy"),
    ADD_CHDIR("posix_spawn_file_actions_addchdir_np"),
    ADD_DUP("posix_spawn_file_actions_adddup2"),
    ADD_OPEN("posix_spawn_file_actions_addopen"),
    ATTRIBUTES_INIT("posix_spawnattr_init"),
    SET_FLAGS("posix_spawnattr_setflags");

    private final long address;

    Function(String name) {
      address = LINKER.defaultLookup().findOrThrow(name).address();
    }
  }

  private final Arena arena = Arena.ofConfined();
  private final MemorySegment errno = arena.allocate(Linker.Option.captureStateLayout());

  /** Returns what the function does, and repeats a call that a signal broke. */
  int call(Function function, long... given) {
    long[] a = new long[6];
    System.arraycopy(given, 0, a, 0, given.length);
    MemorySegment target = MemorySegment.ofAddress(function.address);
    try {
      int result;
      do {
        result = (int) CALL.invokeExact(target, errno, a[0], a[1], a[2], a[3], a[4], a[5]);
      } while (result == -1 && function != Function.CLOSE && errno.get(JAVA_INT, 0) == EINTR);
      return result;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  /** For a function that returns -1 and sets errno. */
  int checked(Function function, long... arguments) throws IOException {
    int result = call(function, arguments);
    if (result == -1) {
      throw new IOException("cannot run a command: " + describe(errno.get(JAVA_INT, 0)));
    }
    return result;
  }

  static String describe(int errno) {
    return switch (errno) {
      case 2 -> "no such file or directory";
      case 7 -> "its arguments and environment are too long";
      case 8 -> "it is no program";
      case 11 -> "too many processes";
      case 12 -> "out of memory";
      case 13 -> "permission denied";
      case 23, 24 -> "too many open files";
      default -> "error " + errno;
    };
  }

  MemorySegment allocate(long bytes) {
    return arena.allocate(bytes, 8);
  }

  long string(String text) {
    return bytes(text).address();
  }

  /** A list that ends in a null pointer, as argv does. */
  long strings(List<String> texts) {
    long at = bytes(String.join("\0", texts)).address();
    long[] pointers = new long[texts.size() + 1];
    for (int index = 0; index < texts.size(); index++) {
      pointers[index] = at;
      at += texts.get(index).length() + 1;
    }
    return arena.allocateFrom(JAVA_LONG, pointers).address();
  }

  private MemorySegment bytes(String text) {
    return arena.allocateFrom(JAVA_BYTE, text.concat("\0").getBytes(ISO_8859_1));
  }

  @Override
  public void close() {
    arena.close();
  }
}
