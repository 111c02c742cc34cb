package weft.make.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Standard output and error, which one job holds at a time. The first job that prints is shown
 * live, and the others keep their output until it ends. So a recursive make shows its progress.
 */
public final class Console {
  private final OutputStream out;
  private final OutputStream err;
  private final boolean inheritable;
  private final boolean joined;
  private final Deque<Transcript> ended = new ArrayDeque<>();
  private final Deque<Transcript> waiting = new ArrayDeque<>();
  private @Nullable Transcript holder;
  private @Nullable IOException failure;
  private boolean midLine;

  /**
   * @param inheritable whether the streams are this process's own, so that a command can have them
   * @param joined whether both lead to one place, so that their order must be kept
   */
  public Console(OutputStream out, OutputStream err, boolean inheritable, boolean joined) {
    this.out = out;
    this.err = err;
    this.inheritable = inheritable;
    this.joined = joined;
  }

  public boolean isInheritable() {
    return inheritable;
  }

  public boolean isJoined() {
    return joined;
  }

  /** The label, unless it is empty, is printed before the first output. */
  public Transcript open(String label) {
    return new Transcript(this, label);
  }

  public void say(String text) {
    try (Transcript transcript = open("")) {
      transcript.say(text);
    }
  }

  public void complain(String text) {
    try (Transcript transcript = open("")) {
      transcript.complain(text);
    }
  }

  /** For what a job's background processes print after it has ended. */
  public OutputStream strays() {
    return new OutputStream() {
      @Override
      public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try (Transcript transcript = open("")) {
          transcript.out().write(bytes, offset, length);
        }
      }
    };
  }

  /** Why some output was lost, if any was. */
  public synchronized @Nullable IOException failure() {
    return failure;
  }

  synchronized void write(Transcript from, boolean error, byte[] bytes, int offset, int length) {
    if (holder == null) {
      hand(from);
    }
    if (from.equals(holder)) {
      emit(error, bytes, offset, length);
      return;
    }
    if (from.backlog().isEmpty()) {
      waiting.add(from);
    }
    try {
      from.backlog().add(error, bytes, offset, length);
    } catch (IOException e) {
      failure = e;
    }
  }

  synchronized void close(Transcript transcript) {
    if (waiting.remove(transcript)) {
      ended.add(transcript);
    } else if (transcript.equals(holder)) {
      while (!ended.isEmpty()) {
        hand(ended.remove());
      }
      holder = null;
      if (!waiting.isEmpty()) {
        hand(waiting.remove());
      }
    }
  }

  private void hand(Transcript next) {
    holder = next;
    if (!next.label().isEmpty()) {
      byte[] label = ((midLine ? "\n" : "") + next.label() + "\n").getBytes(ISO_8859_1);
      emit(false, label, 0, label.length);
    }
    if (!next.backlog().isEmpty()) {
      try {
        next.backlog().drainTo(this::emit);
      } catch (IOException e) {
        failure = e;
      }
    }
  }

  private void emit(boolean error, byte[] bytes, int offset, int length) {
    try {
      (error ? err : out).write(bytes, offset, length);
      if (length > 0 && (joined || !error)) {
        midLine = bytes[offset + length - 1] != '\n';
      }
    } catch (IOException e) {
      failure = e;
    }
  }
}
