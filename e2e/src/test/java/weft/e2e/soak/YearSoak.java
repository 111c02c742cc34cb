package weft.e2e.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.protocol.archive.ArchiveJob;
import weft.testing.Command;
import weft.testing.Needs;

/**
 * A year of nights with default settings, under libfaketime. {@code script/soak YearSoak} runs it.
 */
class YearSoak {
  private static final int NIGHTS = Integer.getInteger("weft.nights", 365);

  @TempDir Path scratch;

  @Test
  void aYearOfNightsLeavesAtMostFourTimesTheProjectsSizeBesideTheData() throws IOException {
    Path clock = Files.writeString(scratch.resolve("clock"), "+0d");
    String library =
        Command.of(
                Needs.program("faketime", "faketime"), "-m", "-f", "+0d", "printenv", "LD_PRELOAD")
            .succeed()
            .out()
            .strip();
    Stack stack =
        Stack.own(
            scratch.resolve("home"),
            Map.of(
                "WEFT_ARCHIVE_CRON",
                "",
                "LD_PRELOAD",
                library,
                "FAKETIME_TIMESTAMP_FILE",
                clock.toString(),
                "FAKETIME_CACHE_DURATION",
                "1",
                "FAKETIME_DONT_FAKE_MONOTONIC",
                "1",
                "FAKETIME_FORCE_MONOTONIC_FIX",
                "0"));
    try {
      Random random = new Random(1);
      Desk desk =
          stack.newProject(
              "app",
              scratch,
              IntStream.range(0, 100)
                  .boxed()
                  .collect(
                      Collectors.toMap(
                          n -> "file" + n,
                          _ ->
                              random
                                  .longs(2000)
                                  .mapToObj(line -> line + "\n")
                                  .collect(Collectors.joining()))));
      for (int night = 1; night <= NIGHTS; night++) {
        String file = "file" + night % 100;
        desk.change(file, desk.read(file) + night + "\n", "Day " + night);
        Files.move(
            Files.writeString(scratch.resolve("next"), "+" + night + "d"),
            clock,
            StandardCopyOption.ATOMIC_MOVE);
        long changeset = night + 1L;
        Stack.eventually()
            .until(
                () ->
                    stack.gateway().archives().list(null, 1).stream()
                        .anyMatch(
                            job ->
                                job.state() == ArchiveJob.State.VERIFIED
                                    && job.projects().getFirst().changeset() == changeset));
      }
      desk.run("export", "app", "--sccs", scratch.resolve("exported"));
      long project = bytesIn(scratch.resolve("exported"));

      assertThat(stack.gateway().archives().list(null, 1000))
          .hasSize(NIGHTS)
          .allMatch(job -> job.trigger() == ArchiveJob.Trigger.SCHEDULE);
      Stack.eventually()
          .untilAsserted(
              () ->
                  assertThat(bytesIn(stack.discs()) + bytesIn(stack.home.resolve("data/burns")))
                      .isLessThanOrEqualTo(4 * project));
      assertThat(
              desk.run(
                  "restore", stack.discs("app").getLast(), "--to", scratch.resolve("restored")))
          .contains("app at changeset " + (NIGHTS + 1));
      System.out.printf(
          "the project has %d bytes, and its images %d%n%s",
          project,
          bytesIn(stack.discs()),
          Command.of("sh", "-c", "du -sb data/* discs logs").in(stack.home).succeed().out());
    } finally {
      stack.kill(stack.parts());
    }
  }

  private static long bytesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
