package weft.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs a program to its end, and keeps its output as bytes. */
public final class Command {
  private Duration limit = Duration.ofMinutes(10);

  private final ProcessBuilder builder;
  private byte[] input = {};

  private Command(List<String> words) {
    builder = new ProcessBuilder(words);
  }

  /** Each word is taken as its {@code toString()}. */
  public static Command of(Object... words) {
    return new Command(Stream.of(words).map(Object::toString).toList());
  }

  public Command in(Path directory) {
    builder.directory(directory.toFile());
    return this;
  }

  public Command with(Map<String, String> environment) {
    builder.environment().putAll(environment);
    return this;
  }

  public Command without(String... variables) {
    builder.environment().keySet().removeAll(List.of(variables));
    return this;
  }

  /** Without this, it may take ten minutes. */
  public Command within(Duration longest) {
    limit = longest;
    return this;
  }

  /** Without this, its input is empty. */
  public Command reading(byte[] bytes) {
    input = bytes.clone();
    return this;
  }

  /** Runs it, and fails the test unless it exits 0. */
  public Result succeed() {
    Result result = run();
    if (result.status() != 0) {
      throw new AssertionError(builder.command() + " failed: " + result);
    }
    return result;
  }

  public Result run() {
    try {
      // Files, not pipes: a daemon that the program leaves behind would hold a pipe open.
      Path in = Files.write(Files.createTempFile("weft-test", ".in"), input);
      Path out = Files.createTempFile("weft-test", ".out");
      Path err = Files.createTempFile("weft-test", ".err");
      try {
        Process process =
            builder
                .redirectInput(in.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        if (!process.waitFor(limit)) {
          process.destroyForcibly();
          throw new AssertionError(builder.command() + " did not end within " + limit);
        }
        return new Result(
            process.exitValue(),
            Files.readAllBytes(out),
            new String(Files.readAllBytes(err), UTF_8));
      } finally {
        Files.delete(in);
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** What a program left. */
  public static final class Result {
    private final int status;
    private final byte[] bytes;
    private final String err;

    private Result(int status, byte[] bytes, String err) {
      this.status = status;
      this.bytes = bytes;
      this.err = err;
    }

    public int status() {
      return status;
    }

    /** Standard output, untouched. */
    public byte[] bytes() {
      return bytes;
    }

    public String out() {
      return new String(bytes, UTF_8);
    }

    public String err() {
      return err;
    }

    @Override
    public String toString() {
      return "exit " + status + "\n" + out() + err;
    }
  }
}
