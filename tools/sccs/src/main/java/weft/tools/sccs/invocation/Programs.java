package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    String script = script(call, "", words) + " </dev/null\n";
    Process process = new ProcessBuilder("/bin/sh").start();
    try {
      CompletableFuture<byte[]> errors =
          CompletableFuture.supplyAsync(() -> readAll(process.getErrorStream()));
      try (OutputStream in = process.getOutputStream()) {
        in.write(script.getBytes(ISO_8859_1));
      }
      process.getInputStream().transferTo(call.io().out());
      call.io().printError(new String(errors.join(), ISO_8859_1));
      return process.onExit().join().exitValue();
    } finally {
      process.destroy();
    }
  }

  /** Runs a shell command of the user's with more words, on this process's own streams. */
  public static int runAtTerminal(Invocation call, String command, List<String> words)
      throws IOException {
    call.io().flush();
    Path script = Files.createTempFile("weft-sccs", ".sh");
    try {
      Files.writeString(script, script(call, command + " ", words) + "\n", ISO_8859_1);
      return new ProcessBuilder("/bin/sh", script.toString())
          .inheritIO()
          .start()
          .onExit()
          .join()
          .exitValue();
    } finally {
      Files.delete(script);
    }
  }

  private static String script(Invocation call, String command, List<String> words) {
    String path = call.environment().get("PATH");
    String locale = call.environment().get("LC_ALL");
    return "cd "
        + ShellWords.quote(FileNames.of(call.directory()))
        + " || exit 127\n"
        + (path == null ? "" : "PATH=" + ShellWords.quote(path) + "\n")
        + (locale == null ? "unset LC_ALL\n" : "LC_ALL=" + ShellWords.quote(locale) + "\n")
        + "exec "
        + command
        + words.stream().map(ShellWords::quote).collect(Collectors.joining(" "));
  }

  private static byte[] readAll(InputStream in) {
    try {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
