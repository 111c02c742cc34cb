package weft.tools.cdrtools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * One run of a command. Nothing else reaches for the process's state, so tests can run it in their
 * own JVM.
 *
 * @param etc the folder of the machine's settings
 * @param interrupted is set by Ctrl-C; the command then has time to leave the drive in order
 */
@SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
record ToolOutput(
    String command,
    Path directory,
    Map<String, String> environment,
    Path etc,
    InputStream in,
    OutputStream out,
    OutputStream err,
    AtomicBoolean interrupted) {
  /** To standard output, at once, since front ends read it as it comes. */
  void print(String format, Object... values) throws IOException {
    out.write(String.format(Locale.ROOT, format, values).getBytes(UTF_8));
    out.flush();
  }

  /** To standard error. */
  void tell(String format, Object... values) {
    try {
      err.write(String.format(Locale.ROOT, format, values).getBytes(UTF_8));
    } catch (IOException _) {
      // There is nowhere left to say it; the exit status still tells.
    }
  }

  /** A line on standard error, after the command's name. */
  void warn(String text) {
    tell("%s: %s\n", command, text);
  }

  Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name))
        .map(String::strip)
        .filter(value -> !value.isEmpty());
  }

  Path resolve(String name) {
    return directory.resolve(name);
  }

  void requireUninterrupted() throws InterruptedIOException {
    if (interrupted.get()) {
      throw new InterruptedIOException("interrupted");
    }
  }
}
