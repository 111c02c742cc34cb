package weft.convert;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import weft.files.Parallel;
import weft.files.SavedText;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/** A running program of the other system, whose output is being read. */
public final class Program implements Closeable {
  private static final int MOST_SAID = 4096;

  private final String name;
  private final Process process;
  private final InputStream output;
  private final FutureTask<String> said;

  /** {@code hint} says how to get it, if it is missing. */
  public Program(ProcessBuilder command, String hint) {
    name = command.command().getFirst();
    try {
      process = command.start();
    } catch (IOException _) {
      throw Problem.Kind.INVALID.because(
          "this import needs the program " + name + ", which cannot be run here", hint);
    }
    output = new BufferedInputStream(process.getInputStream(), 1 << 16);
    said =
        new FutureTask<>(
            () -> {
              try (InputStream errors = process.getErrorStream()) {
                String start = SavedText.ofStored(errors.readNBytes(MOST_SAID));
                errors.transferTo(OutputStream.nullOutputStream());
                return start.strip();
              }
            });
    Thread.ofPlatform().daemon().start(said);
  }

  public InputStream output() {
    return output;
  }

  public OutputStream input() {
    return process.getOutputStream();
  }

  /** The bytes up to that one, or null at the end of the output. */
  public byte @Nullable [] readUntil(int end) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int next = output.read(); next != end; next = output.read()) {
      if (next < 0) {
        return null;
      }
      bytes.write(next);
    }
    return bytes.toByteArray();
  }

  /** After the output has ended. */
  public int status() {
    return process.onExit().join().exitValue();
  }

  /** After the output has ended: throws what the program said, if it failed. */
  public void requireSuccess() throws IOException {
    if (status() != 0) {
      throw failure();
    }
  }

  /** For output that ended too soon. */
  public ProblemException failure() throws IOException {
    return Problem.Kind.INVALID.because(
        name + " failed with status " + status() + ": " + Parallel.await(said),
        "nothing was imported; mend that, and import again");
  }

  @Override
  public void close() {
    process.destroy();
  }
}
