package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.files.FileNames;
import weft.sccs.local.Caller;
import weft.testing.Command;
import weft.testing.Needs;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Stdio;

/** A directory in which a test runs our commands in this JVM, and CSSC's as processes. */
final class Bench {
  final Path directory;
  final Map<String, String> environment =
      new HashMap<>(Map.of("PATH", "/usr/bin:/bin", "TZ", "UTC"));
  Caller caller;
  Clock clock = Clock.systemUTC();
  boolean terminal;

  /** Output is byte strings, as are all arguments, names and contents here. */
  record Result(int status, String out, String err) {}

  Bench(Path directory) throws IOException {
    this.directory = Files.createDirectories(directory).toRealPath();
    caller = Caller.ofThisProcess();
  }

  Result run(String... words) {
    return runWithInput("", words);
  }

  Result runWithInput(String input, String... words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Stdio io = new Stdio(new ByteArrayInputStream(input.getBytes(ISO_8859_1)), out, err, terminal);
    int status =
        Classic.run(
            new Invocation(
                words[0],
                List.of(words).subList(1, words.length),
                directory,
                environment,
                caller,
                clock,
                io));
    Result result = new Result(status, out.toString(ISO_8859_1), err.toString(ISO_8859_1));
    assertThat(result.err()).as("%s", List.of(words)).doesNotContain("internal error");
    return result;
  }

  /** Runs one of ours that must exit 0, and returns its standard output. */
  String ok(String... words) {
    Result result = run(words);
    assertThat(result.status()).as("%s: %s", List.of(words), result).isZero();
    return result.out();
  }

  /** Runs one of ours that must fail, and returns its standard error. */
  String refused(String... words) {
    Result result = run(words);
    assertThat(result.status()).as("%s: %s", List.of(words), result).isNotZero();
    return result.err();
  }

  /** Arguments must be ASCII. */
  Result cssc(String... words) {
    return csscWithInput("", words);
  }

  Result csscWithInput(String input, String... words) {
    Path program = words[0].equals("sccs") ? Needs.program("sccs", "cssc") : Needs.cssc(words[0]);
    Command.Result result =
        Command.of(Stream.concat(Stream.of(program), Stream.of(words).skip(1)).toArray())
            .in(directory)
            .with(environment)
            .reading(input.getBytes(ISO_8859_1))
            .run();
    return new Result(
        result.status(),
        new String(result.bytes(), ISO_8859_1),
        new String(result.err().getBytes(UTF_8), ISO_8859_1));
  }

  Path path(String name) {
    return FileNames.resolve(directory, name);
  }

  /** Replaces the file, whatever its mode was. */
  void write(String name, String content) throws IOException {
    Files.createDirectories(path(name).getParent());
    Files.deleteIfExists(path(name));
    Files.writeString(path(name), content, ISO_8859_1);
  }

  String read(String name) throws IOException {
    return Files.readString(path(name), ISO_8859_1);
  }

  String mode(String name) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path(name)));
  }
}
