package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.files.IoErrors;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.SccsException;
import weft.sccs.local.Caller;

/**
 * One run of a command. Nothing else reaches for the process's state, so the front end and the
 * tests can run commands in the same JVM.
 *
 * @param command its name, which starts each message
 */
public record Invocation(
    String command,
    List<String> arguments,
    Path directory,
    Map<String, String> environment,
    Caller caller,
    Clock clock,
    Stdio io) {
  /** Another command, run from this one. */
  public Invocation of(String other, List<String> itsArguments) {
    return new Invocation(
        other, List.copyOf(itsArguments), directory, environment, caller, clock, io);
  }

  public Invocation in(Path other) {
    return new Invocation(command, arguments, other, environment, caller, clock, io);
  }

  public Invocation with(Stdio other) {
    return new Invocation(command, arguments, directory, environment, caller, clock, other);
  }

  public Path resolve(String name) {
    return FileNames.resolve(directory, name);
  }

  public LocalDateTime now() {
    return LocalDateTime.now(clock);
  }

  /**
   * Says why something failed. {@code file} is as the user spelt it, or null if none is at fault.
   */
  public void complain(@Nullable String file, IOException failure) {
    String code =
        switch (failure) {
          case SccsException e -> e.code();
          case DamagedSFileException _ -> "co6";
          case NoSuchFileException _ -> "ut4";
          case AccessDeniedException _ -> "ut2";
          default -> "ut1";
        };
    // The library's own words are byte strings already; the JDK's and the parser's are text.
    String cause =
        failure instanceof SccsException
            ? String.valueOf(failure.getMessage())
            : new String(IoErrors.cause(failure).getBytes(UTF_8), ISO_8859_1);
    io.printError(command + ": " + (file == null ? "" : file + ": ") + cause + " (" + code + ")\n");
    if (!environment.containsKey("SCCS_NO_HELP")) {
      HelpTexts.ofCode(code)
          .ifPresent(hint -> io.printError("hint: " + hint.replace("COMMAND", command) + "\n"));
    }
  }

  /** Says something that does not change the exit status. */
  public void warn(String file, String text) {
    io.printError(command + ": " + file + ": warning: " + text + "\n");
  }
}
