package weft.cli.context;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import weft.files.Platform;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/** A program that the user has named in a variable, such as their editor. It may have options. */
public record UserProgram(Context context, String variable, String command) {
  /** From the first of those variables that is set. */
  public static Optional<UserProgram> named(Context context, String... variables) {
    for (String variable : variables) {
      Optional<String> command = context.variable(variable);
      if (command.isPresent()) {
        return Optional.of(new UserProgram(context, variable, command.get()));
      }
    }
    return Optional.empty();
  }

  /** Lends it the terminal, and returns its exit status. */
  public int run(Path... files) throws IOException {
    context.terminal().flush();
    return builder(files).inheritIO().start().onExit().join().exitValue();
  }

  /** The shell reads the command, but the files' names reach it only as variables. */
  ProcessBuilder builder(Path... files) {
    ProcessBuilder builder = new ProcessBuilder().directory(context.directory().toFile());
    builder.environment().putAll(context.environment());
    StringBuilder line = new StringBuilder(command);
    for (int n = 0; n < files.length; n++) {
      builder.environment().put("WEFT_FILE" + n, files[n].toAbsolutePath().toString());
      line.append(Platform.WINDOWS ? " \"%WEFT_FILE" + n + "%\"" : " \"$WEFT_FILE" + n + "\"");
    }
    return Platform.WINDOWS
        ? builder.command("cmd", "/s", "/c", "\"" + line + "\"")
        : builder.command("/bin/sh", "-c", line.toString());
  }

  public ProblemException failure(int status, String hint) {
    return Problem.Kind.INVALID.because(
        command + ", which " + variable + " names, ended with status " + status, hint);
  }
}
