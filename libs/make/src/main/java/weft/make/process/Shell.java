package weft.make.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.files.FileNames;
import weft.make.makefile.MakeException;
import weft.make.makefile.MakeText;

/** Runs command lines in the build's directory. Several threads may use it. */
public final class Shell {
  public static final String DEFAULT = "/bin/sh";

  /** Linux takes no longer argument. */
  private static final int MAX_ARGUMENT = (128 << 10) - 1;

  private static final String METACHARACTERS = "\n!\"#$&'()*;<>?[\\]^`{|}~";

  /** The shell's own words. Some are programs too, but echo, for one, then acts differently. */
  private static final Set<String> BUILT_IN =
      Set.copyOf(
          MakeText.split(
              """
              . : alias bg break case cd chdir command continue echo eval exec exit export fc fg for
              getopts hash if jobs kill local printf pwd read readonly return set shift test time
              times trap type ulimit umask unalias unset until wait while
              """));

  private final Path directory;
  private final String directoryName;
  private final boolean inheritsInput;
  private final OutputStream late;
  private final Children children;

  /** {@code late} takes what background processes print once their command has ended. */
  public Shell(Path directory, boolean inheritsInput, OutputStream late, Children children) {
    this.directory = directory;
    this.inheritsInput = inheritsInput;
    this.late = late;
    this.children = children;
    directoryName = FileNames.of(directory);
  }

  /** {@code strict} is the shell's -e: the first failure within the line ends it. */
  public Exit run(
      String line, String shell, boolean strict, Map<String, String> variables, Streams streams)
      throws IOException {
    List<String> environment = new ArrayList<>(variables.size());
    for (Map.Entry<String, String> variable : variables.entrySet()) {
      environment.add(variable.getKey() + "=" + variable.getValue());
    }
    Path script = null;
    try (Child child = new Child(streams)) {
      // If a plain command cannot start, the shell says why, or reads it as a script.
      if (!shell.equals(DEFAULT)
          || !isPlain(line)
          || start(child, MakeText.split(line), variables, environment) != 0) {
        List<String> words = new ArrayList<>(MakeText.split(shell.isEmpty() ? DEFAULT : shell));
        if (strict) {
          words.add("-e");
        }
        if (line.length() > MAX_ARGUMENT) {
          script = Files.write(Files.createTempFile("dmake", ".sh"), line.getBytes(ISO_8859_1));
          words.add(FileNames.of(script));
        } else {
          words.addAll(List.of("-c", line));
        }
        int error = start(child, words, variables, environment);
        if (error != 0) {
          throw new MakeException(
              "cannot start the shell " + words.getFirst() + ": " + Libc.describe(error),
              error == 2 ? "check the macro SHELL" : "");
        }
      }
      try {
        return child.await(late);
      } finally {
        children.ended(child.pid());
      }
    } finally {
      if (script != null) {
        Files.deleteIfExists(script);
      }
    }
  }

  private static boolean isPlain(String line) {
    for (int at = 0; at < line.length(); at++) {
      if (METACHARACTERS.indexOf(line.charAt(at)) >= 0) {
        return false;
      }
    }
    int start = MakeText.skipBlanks(line, 0);
    String first = line.substring(start, MakeText.endOfWord(line, start));
    return !first.isEmpty() && first.indexOf('=') < 0 && !BUILT_IN.contains(first);
  }

  private int start(
      Child child, List<String> words, Map<String, String> variables, List<String> environment)
      throws IOException {
    String program = find(words.getFirst(), variables.getOrDefault("PATH", "/bin:/usr/bin"));
    children.starting();
    int error = -1;
    try {
      error = child.start(program, words, environment, directoryName, inheritsInput);
      return error;
    } finally {
      children.started(error == 0 ? child.pid() : 0);
    }
  }

  /** Empty if it is nowhere. posix_spawnp would search our own PATH, and not the command's. */
  private String find(String name, String path) {
    if (name.indexOf('/') >= 0) {
      return name;
    }
    for (String folder : path.split(":", -1)) {
      String program = (folder.isEmpty() ? "." : folder) + "/" + name;
      if (Files.isExecutable(FileNames.resolve(directory, program))) {
        return program;
      }
    }
    return "";
  }
}
