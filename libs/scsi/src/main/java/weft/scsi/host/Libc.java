package weft.scsi.host;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout.PathElement;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** The three system calls that SG_IO needs. */
final class Libc {
  private static final Linker.Option ERRNO = Linker.Option.captureCallState("errno");
  private static final long ERRNO_OFFSET =
      Linker.Option.captureStateLayout().byteOffset(PathElement.groupElement("errno"));
  private static final MethodHandle OPEN =
      link(
          "open",
          FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT),
          ERRNO,
          Linker.Option.firstVariadicArg(2));
  private static final MethodHandle IOCTL =
      link(
          "ioctl",
          FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, ADDRESS),
          ERRNO,
          Linker.Option.firstVariadicArg(2));
  private static final MethodHandle CLOSE =
      link("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT), ERRNO);

  private Libc() {}

  /** A system call that failed. */
  static final class Errno extends IOException {
    private static final long serialVersionUID = 1;

    private final int number;

    Errno(int number) {
      super("system error " + number);
      this.number = number;
    }

    int number() {
      return number;
    }
  }

  private interface Call {
    int invoke(Arena arena, MemorySegment state) throws Throwable;
  }

  static int open(String path, int flags) throws Errno {
    return call((arena, state) -> (int) OPEN.invokeExact(state, arena.allocateFrom(path), flags));
  }

  static void ioctl(int descriptor, long request, MemorySegment argument) throws Errno {
    call((_, state) -> (int) IOCTL.invokeExact(state, descriptor, request, argument));
  }

  static void close(int descriptor) throws Errno {
    call((_, state) -> (int) CLOSE.invokeExact(state, descriptor));
  }

  private static int call(Call call) throws Errno {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment state = arena.allocate(Linker.Option.captureStateLayout());
      int result;
      try {
        result = call.invoke(arena, state);
      } catch (Throwable e) {
        throw new IllegalStateException("a native call could not be made", e);
      }
      if (result < 0) {
        throw new Errno(state.get(JAVA_INT, ERRNO_OFFSET));
      }
      return result;
    }
  }

  private static MethodHandle link(
      String name, FunctionDescriptor signature, Linker.Option... options) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), signature, options);
  }
}
