package weft.testing.drives;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.stream.Stream;
import weft.testing.Command;
import weft.testing.Needs;

/**
 * Runs Debian's wodim or readom against a simulated recorder, with no kernel between them: {@code
 * dev=REMOTE:} starts an {@link RscsiServer} through {@code RSH}.
 *
 * {@snippet :
 * Cdrkit drive = new Cdrkit(directory, "sim:disc,media=cd-r,trace=sent");
 * drive.wodim("-sao", "-audio", "track.wav");
 * String toc = drive.wodim("-toc").out();
 * drive.readom("-clone", "f=copy");
 * Command.Result refused = drive.run("wodim", "track.wav");
 * }
 *
 * <p>Each call has freed the drive when it returns. Tests get this from the module {@code
 * weft-testing-drives}.
 *
 * @param directory where the programs run, and what relative names start from
 */
public record Cdrkit(Path directory, String device) {
  /** It holds the lock for as long as the server runs, which wodim does not wait for. */
  private static final String SHELL =
      """
      #!/bin/sh
      exec flock "$0" "$JAVA" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 weft.testing.drives.RscsiServer "$DEVICE"
      """;

  /** Starts at once, and fails the test unless it exits 0. */
  public Command.Result wodim(Object... arguments) throws IOException {
    return succeeded(
        run("wodim", Stream.concat(Stream.of("gracetime=0"), Stream.of(arguments)).toArray()));
  }

  /** Fails the test unless it exits 0. */
  public Command.Result readom(Object... arguments) throws IOException {
    return succeeded(run("readom", arguments));
  }

  /** Any program of the package, whatever its exit status. */
  public Command.Result run(String program, Object... arguments) throws IOException {
    Stream<Object> start =
        Stream.of(Needs.program(program, "wodim"), "dev=REMOTE:user1@localhost:0,0,0");
    Path shell =
        Files.writeString(
            Files.createTempFile(
                Files.createDirectories(Needs.root().resolve("target")), "rsh", ""),
            SHELL);
    try {
      Files.setPosixFilePermissions(shell, PosixFilePermissions.fromString("rwx------"));
      Command.Result result =
          Command.of(Stream.concat(start, Stream.of(arguments)).toArray())
              .in(directory)
              .with(
                  Map.of(
                      "RSH",
                      shell.toString(),
                      "DEVICE",
                      device,
                      "CLASSPATH",
                      System.getProperty("java.class.path"),
                      "JAVA",
                      Path.of(System.getProperty("java.home"), "bin", "java").toString()))
              .run();
      Command.of("flock", shell, "true").succeed();
      return result;
    } finally {
      Files.delete(shell);
    }
  }

  private static Command.Result succeeded(Command.Result result) {
    if (result.status() != 0) {
      throw new AssertionError(result.toString());
    }
    return result;
  }
}
