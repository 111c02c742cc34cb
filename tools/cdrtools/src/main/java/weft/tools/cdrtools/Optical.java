package weft.tools.cdrtools;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import weft.files.IoErrors;
import weft.scsi.command.ScsiException;
import weft.scsi.command.SystemException;

/** Runs cdrecord, readcd or readom, and turns every failure into a message and an exit status. */
public final class Optical {
  static final int OK = 0;

  /** The manual's -1: a usage error, or another with a message of its own. */
  static final int FAILED = 255;

  /** Its -2: the drive refused a command. */
  static final int DRIVE_FAILED = 254;

  /** As a shell reports a death by Ctrl-C. */
  static final int INTERRUPTED = 130;

  private Optical() {}

  /** The first word is the command's name. */
  public static void main(String[] words) {
    ToolOutput console =
        new ToolOutput(
            words[0],
            Path.of("").toAbsolutePath(),
            System.getenv(),
            Path.of("/etc"),
            new FileInputStream(FileDescriptor.in),
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            new AtomicBoolean());
    CompletableFuture<Integer> status = new CompletableFuture<>();
    // A signal starts the shutdown, which waits here until the command has left the drive in order.
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  console.interrupted().set(true);
                  Runtime.getRuntime()
                      .halt(status.completeOnTimeout(INTERRUPTED, 2, TimeUnit.MINUTES).join());
                }));
    status.complete(run(console, List.of(words).subList(1, words.length)));
    System.exit(status.join());
  }

  static int run(ToolOutput console, List<String> words) {
    List<Argument> arguments = List.of();
    try {
      if (console.command().equals("cdrecord")) {
        arguments = Cdrecord.parse(words);
        return Cdrecord.run(console, arguments);
      }
      arguments = Readcd.parse(words);
      return Readcd.run(console, arguments);
    } catch (IOException e) {
      return report(console, arguments, e);
    } catch (RuntimeException | OutOfMemoryError e) {
      console.warn(
          "internal error: "
              + e
              + Stream.of(e.getStackTrace()).findFirst().map(frame -> " at " + frame).orElse(""));
      return FAILED;
    }
  }

  /** A failed system call ends with its errno. */
  static int report(ToolOutput console, List<Argument> arguments, IOException failure) {
    Optional<ScsiException> refusal =
        Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
            .filter(ScsiException.class::isInstance)
            .map(ScsiException.class::cast)
            .findFirst();
    refusal.ifPresent(cause -> DriveOptions.report(console, arguments, cause));
    FrontEndPhrases.tell(console, failure, refusal);
    console.warn(IoErrors.describe(failure));
    return switch (failure) {
      case InterruptedIOException _ -> INTERRUPTED;
      case NoSuchFileException _ -> 2;
      case AccessDeniedException _ -> 13;
      case SystemException system -> system.errno();
      default -> refusal.isPresent() ? DRIVE_FAILED : FAILED;
    };
  }
}
