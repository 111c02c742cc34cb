package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import weft.files.FileNames;
import weft.files.ShellWords;

/** Runs other programs, such as diff, with arguments that are byte strings. */
public final class Programs {
  private Programs() {}

  /**
   * Runs a program from PATH in the command's directory, with no input, and returns its exit
   * status. What it prints goes to the command's own streams.
   */
  public static int run(Invocation call, List<String> words) throws IOException {
    // The JDK would re-encode arguments, so the bytes go to the shell as a script on its input.
    StringBuilder script =
        new StringBuilder(
            "cd " + ShellWords.quote(FileNames.of(call.directory())) + " || exit 127\n");
    String path = call.environment().get("PATH");
    script.append(path == null ? "" : "PATH=" + ShellWords.quote(path) + "\n");
    String locale = call.environment().get("LC_ALL");
    script.append(locale == null ? "unset LC_ALL\n" : "LC_ALL=" + ShellWords.quote(locale) + "\n");
    script
        .append("exec ")
        .append(words.stream().map(ShellWords::quote).collect(Collectors.joining(" ")))
        .append(" </dev/null\n");
    Process process = new ProcessBuilder("/bin/sh").start();
    try {
      CompletableFuture<byte[]> errors =
          CompletableFuture.supplyAsync(() -> readAll(process.getErrorStream()));
      try (OutputStream in = process.getOutputStream()) {
        in.write(script.toString().getBytes(ISO_8859_1));
      }
      process.getInputStream().transferTo(call.io().out());
      call.io().printError(new String(errors.join(), ISO_8859_1));
      return process.onExit().join().exitValue();
    } finally {
      process.destroy();
    }
  }

  private static byte[] readAll(InputStream in) {
    try {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
