package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * A command's three streams. Text is byte strings. A write to standard output that fails throws.
 */
public final class Stdio {
  private final InputStream in;
  private final OutputStream out;
  private final OutputStream err;
  private final boolean interactive;

  /** {@code interactive} is whether standard input is a terminal, and so whether to prompt. */
  public Stdio(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    this.in = in.markSupported() ? in : new BufferedInputStream(in);
    this.out =
        new BufferedOutputStream(out, 1 << 16) {
          @Override
          public synchronized void write(byte[] bytes, int from, int length) {
            try {
              super.write(bytes, from, length);
            } catch (IOException e) {
              throw new OutputLost(e);
            }
          }

          @Override
          public synchronized void write(int b) {
            write(new byte[] {(byte) b}, 0, 1);
          }

          @Override
          public synchronized void flush() {
            try {
              super.flush();
            } catch (IOException e) {
              throw new OutputLost(e);
            }
          }
        };
    this.err = err;
    this.interactive = interactive;
  }

  /** Ends the whole command, unlike the failure of one file. */
  public static final class OutputLost extends UncheckedIOException {
    private static final long serialVersionUID = 1;

    OutputLost(IOException cause) {
      super(cause);
    }
  }

  /** The same input and standard error, with output going elsewhere. */
  public Stdio writingTo(OutputStream other) {
    return new Stdio(in, other, err, interactive);
  }

  /** Whether its output is held back, as that of work which runs ahead of its turn. */
  public boolean isHeld() {
    return err instanceof HeldOutput.Stream;
  }

  public boolean isInteractive() {
    return interactive;
  }

  public InputStream in() {
    return in;
  }

  public OutputStream out() {
    return out;
  }

  /** Without its end; null at the end of the input. */
  public @Nullable String readUntil(char end) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int b = in.read(); b != end; b = in.read()) {
      if (b < 0) {
        return line.isEmpty() ? null : line.toString();
      }
      line.append((char) b);
    }
    return line.toString();
  }

  public void print(String text) throws IOException {
    out.write(text.getBytes(ISO_8859_1));
  }

  public void flush() throws IOException {
    out.flush();
  }

  /** Flushes standard output first, so that the two stay in order. */
  public void printError(String text) {
    try {
      out.flush();
    } catch (IOException | OutputLost e) {
      // It will be met again by the last flush, which reports it.
    }
    try {
      err.write(text.getBytes(ISO_8859_1));
    } catch (IOException e) {
      // There is nowhere left to say it; the exit status still tells.
    }
  }
}
