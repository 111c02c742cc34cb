package weft.e2e.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import weft.testing.Command;
import weft.testing.Needs;

/** Runs the commands in discs' own README.txt, with no program but those that it names. */
public final class DiscReadme {
  private final Path tools;
  private final Path work;
  private String text = "";

  public DiscReadme(Path scratch) throws IOException {
    tools = Files.createTempDirectory(scratch, "tools");
    work = Files.createTempDirectory(scratch, "by-hand");
    for (String tool :
        List.of(
            "xorriso",
            "zstd",
            "sha256sum",
            "cat",
            "mkdir",
            "chmod",
            "head",
            "tail",
            "seq",
            "wc",
            "age")) {
      Files.createSymbolicLink(tools.resolve(tool), Needs.program(tool, tool));
    }
  }

  /** The same as {@link #restore}, for encrypted discs. */
  public Path decrypt(List<Path> discs, Path key) throws IOException {
    Files.copy(key, work.resolve("key.txt"));
    return restore(discs, "Without Weft, use these");
  }

  /** Copies and checks each disc, oldest first, and puts the files together. Returns the folder. */
  public Path restore(List<Path> discs) throws IOException {
    return restore(discs, "1. ");
  }

  private Path restore(List<Path> discs, String firstStep) throws IOException {
    for (Path disc : discs) {
      Path file = work.resolve(disc.getFileName() + ".txt");
      Command.of("xorriso", "-osirrox", "on", "-indev", disc, "-extract", "/README.txt", file)
          .succeed();
      text = Files.readString(file);
      assertThat(run(commandsAfter(firstStep).replace("/dev/sr0", disc.toString()))).isEmpty();
    }
    assertThat(run(step(2))).isEmpty();
    return work;
  }

  /** The commands of a numbered step of the newest disc. */
  public String step(int number) {
    return commandsAfter(number + ". ");
  }

  private String commandsAfter(String start) {
    return text.lines()
        .dropWhile(line -> !line.startsWith(start))
        .dropWhile(line -> !line.isEmpty())
        .takeWhile(line -> line.isEmpty() || line.startsWith(" "))
        .filter(line -> line.startsWith("     "))
        .collect(Collectors.joining("\n"));
  }

  public String run(String commands) {
    return Command.of("/bin/sh", "-ec", commands)
        .in(work)
        .with(Map.of("PATH", tools.toString()))
        .succeed()
        .out();
  }
}
