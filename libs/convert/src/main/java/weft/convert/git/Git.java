package weft.convert.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import weft.convert.Program;

/** Runs git's own commands on one repository. They write nothing, and reach no other machine. */
record Git(Path repository) {
  Program start(String... arguments) {
    List<String> words =
        new ArrayList<>(
            List.of(
                "git",
                "--no-replace-objects",
                "-c",
                "protocol.allow=never",
                "-C",
                repository.toString()));
    words.addAll(List.of(arguments));
    ProcessBuilder command = new ProcessBuilder(words);
    // Variables such as GIT_DIR would name another repository.
    command
        .environment()
        .keySet()
        .removeIf(
            name ->
                name.startsWith("GIT_")
                    && !name.startsWith("GIT_CONFIG")
                    && !name.equals("GIT_EXEC_PATH"));
    return new Program(command, "install git");
  }

  /**
   * For a command that answers while it reads, and so needs another thread to give it the lines.
   */
  Program startReading(Path lines, String... arguments) {
    Program program = start(arguments);
    Thread.ofPlatform()
        .daemon()
        .start(
            () -> {
              try (OutputStream in = program.input()) {
                Files.copy(lines, in);
              } catch (IOException _) {
                // The reader finds that its answers end too soon.
              }
            });
    return program;
  }

  List<String> lines(String... arguments) throws IOException {
    try (Program program = start(arguments)) {
      String output = new String(program.output().readAllBytes(), UTF_8);
      program.requireSuccess();
      return output.lines().toList();
    }
  }

  /** The output of a command that may fail. */
  Optional<String> ask(String... arguments) throws IOException {
    try (Program program = start(arguments)) {
      String output = new String(program.output().readAllBytes(), UTF_8).strip();
      return Optional.of(output).filter(_ -> program.status() == 0);
    }
  }

  boolean isAncestor(String older, String newer) throws IOException {
    return ask("merge-base", "--is-ancestor", older, newer).isPresent();
  }
}
