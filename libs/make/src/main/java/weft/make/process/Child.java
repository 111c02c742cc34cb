package weft.make.process;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.make.process.Libc.Function;

/** One process, from its start to its exit status, and the pipes that it prints to. */
final class Child implements AutoCloseable {
  private static final int O_CLOEXEC = 0x80000;
  private static final int POSIX_SPAWN_SETSIGMASK = 8;
  private static final int POLLIN = 1;
  private static final int WNOHANG = 1;
  private static final int SIGCHLD = 17;
  private static final int PIPE_SIZE = 1 << 16;
  private static final int EXIT_CHECK_MILLIS = 50;

  /** More than any C library needs for posix_spawn's two structures. */
  private static final int STRUCTURE = 512;

  static {
    // If a parent left this signal ignored, no exit status would be kept.
    try (Libc libc = new Libc()) {
      libc.call(Function.SIGNAL, SIGCHLD, 0);
    }
  }

  private record Pipe(int descriptor, OutputStream to) {}

  private final Libc libc = new Libc();
  private final Streams streams;
  private final List<Pipe> pipes = new ArrayList<>(2);
  private int pid;

  Child(Streams streams) {
    this.streams = streams;
  }

  /** Returns 0, or the error number. After an error it can be tried with another program. */
  int start(
      String program,
      List<String> arguments,
      List<String> environment,
      String directory,
      boolean inheritsInput)
      throws IOException {
    long actions = libc.allocate(STRUCTURE).address();
    long attributes = libc.allocate(STRUCTURE).address();
    List<Integer> theirs = new ArrayList<>(2);
    libc.call(Function.ACTIONS_INIT, actions);
    try {
      // The JVM's threads block signals. The mask that the attributes start with is empty.
      libc.call(Function.ATTRIBUTES_INIT, attributes);
      libc.call(Function.SET_FLAGS, attributes, POSIX_SPAWN_SETSIGMASK);
      libc.call(Function.ADD_CHDIR, actions, libc.string(directory));
      if (!inheritsInput) {
        libc.call(Function.ADD_OPEN, actions, 0, libc.string("/dev/null"));
      }
      redirect(1, streams.out(), actions, theirs);
      if (streams.joined()) {
        libc.call(Function.ADD_DUP, actions, 1, 2);
      } else {
        redirect(2, streams.err(), actions, theirs);
      }
      MemorySegment started = libc.allocate(4);
      int error =
          libc.call(
              Function.SPAWN,
              started.address(),
              libc.string(program),
              actions,
              attributes,
              libc.strings(arguments),
              libc.strings(environment));
      pid = started.get(JAVA_INT, 0);
      if (error != 0) {
        closePipes();
      }
      return error;
    } finally {
      libc.call(Function.ACTIONS_DESTROY, actions);
      for (int descriptor : theirs) {
        libc.call(Function.CLOSE, descriptor);
      }
    }
  }

  /** A pipe and no file, which "echo >/dev/stderr" would empty. */
  private void redirect(
      int descriptor, @Nullable OutputStream to, long actions, List<Integer> theirs)
      throws IOException {
    if (to != null) {
      MemorySegment ends = libc.allocate(8);
      libc.checked(Function.PIPE, ends.address(), O_CLOEXEC);
      pipes.add(new Pipe(ends.get(JAVA_INT, 0), to));
      theirs.add(ends.get(JAVA_INT, 4));
      libc.call(Function.ADD_DUP, actions, theirs.getLast(), descriptor);
    }
  }

  int pid() {
    return pid;
  }

  /**
   * Copies the output until the process ends. What it leaves in the background may hold the pipes
   * for ever; their further output goes to {@code late}.
   */
  Exit await(OutputStream late) throws IOException {
    MemorySegment status = libc.allocate(4);
    Pump pump = new Pump(libc, pipes);
    while (!pipes.isEmpty()) {
      pump.copy(EXIT_CHECK_MILLIS);
      if (!pipes.isEmpty()
          && !streams.toTheEnd()
          && libc.checked(Function.WAIT, pid, status.address(), WNOHANG) == pid) {
        // Once for all that a pipe can hold, and once to see its end.
        pump.copy(0);
        pump.copy(0);
        forward(late);
        return Exit.of(status.get(JAVA_INT, 0));
      }
    }
    libc.checked(Function.WAIT, pid, status.address(), 0);
    return Exit.of(status.get(JAVA_INT, 0));
  }

  private void forward(OutputStream late) {
    List<Pipe> open = new ArrayList<>();
    for (Pipe pipe : pipes) {
      open.add(new Pipe(pipe.descriptor(), late));
    }
    pipes.clear();
    if (!open.isEmpty()) {
      Thread.ofPlatform()
          .daemon()
          .start(
              () -> {
                try (Libc own = new Libc()) {
                  for (Pump pump = new Pump(own, open); !open.isEmpty(); ) {
                    pump.copy(-1);
                  }
                } catch (IOException e) {
                  // The job has ended, so nothing is left that could fail.
                }
              });
    }
  }

  private void closePipes() {
    for (Pipe pipe : pipes) {
      libc.call(Function.CLOSE, pipe.descriptor());
    }
    pipes.clear();
  }

  @Override
  public void close() {
    closePipes();
    libc.close();
  }

  /** Moves what is ready, and takes each pipe off the list at its end. */
  private static final class Pump {
    private final Libc libc;
    private final List<Pipe> pipes;
    private final MemorySegment polled;
    private MemorySegment buffer = MemorySegment.NULL;

    Pump(Libc libc, List<Pipe> pipes) {
      this.libc = libc;
      this.pipes = pipes;
      polled = libc.allocate(16);
    }

    private int read(Pipe pipe) throws IOException {
      if (buffer.byteSize() == 0) {
        buffer = libc.allocate(PIPE_SIZE);
      }
      return libc.checked(Function.READ, pipe.descriptor(), buffer.address(), PIPE_SIZE);
    }

    void copy(int waitMillis) throws IOException {
      for (int at = 0; at < pipes.size(); at++) {
        polled.set(JAVA_INT, at * 8L, pipes.get(at).descriptor());
        polled.set(JAVA_INT, at * 8L + 4, POLLIN);
      }
      libc.checked(Function.POLL, polled.address(), pipes.size(), waitMillis);
      for (int at = pipes.size() - 1; at >= 0; at--) {
        // The events that came are the upper half, on the little-endian machines that we run on.
        int events = polled.get(JAVA_INT, at * 8L + 4) >>> 16;
        if (events != 0) {
          Pipe pipe = pipes.get(at);
          // Most commands print nothing, and so need no buffer.
          int count = (events & POLLIN) == 0 ? 0 : read(pipe);
          if (count == 0) {
            libc.call(Function.CLOSE, pipes.remove(at).descriptor());
          } else {
            pipe.to().write(buffer.asSlice(0, count).toArray(JAVA_BYTE));
          }
        }
      }
    }
  }
}
