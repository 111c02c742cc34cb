package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.Trees;
import weft.testing.Command;

/** What {@code script/chaos} runs. */
class ChaosSoak {
  @TempDir Path scratch;

  private final Optional<Path> disk =
      Optional.ofNullable(System.getenv("WEFT_CHAOS_DISK")).map(Path::of);
  private final Path record = Path.of(System.getProperty("chaos.record"));

  @Test
  void nothingThatWasAcknowledgedIsLostUnderFaults() throws Exception {
    Trees.delete(record);
    Files.createDirectories(record);
    if (System.getProperty("chaos.layout").equals("production")) {
      try (Production production = Production.in(disk.orElse(Path.of("/tmp")))) {
        run(production, production.home());
      }
      return;
    }
    // With no faults there is a second agent, to race for the claims.
    Stack stack = Stack.own(disk.orElse(scratch).resolve("home"), Map.of());
    Optional<Process> second =
        Integer.getInteger("chaos.faults") == 0
            ? Optional.of(stack.startAgent("sim-loader:discs/second"))
            : Optional.empty();
    try {
      run(stack, stack.home);
    } finally {
      second.ifPresent(Process::destroyForcibly);
      stack.kill(stack.parts());
    }
  }

  /** The logs are kept with the record. */
  private void run(Deployment deployment, Path home) throws Exception {
    try {
      deployment.up();
      assertThat(
              new Chaos(
                      deployment,
                      Integer.getInteger("chaos.faults"),
                      Integer.getInteger("chaos.checkins"),
                      Long.getLong("chaos.seed"),
                      disk,
                      record)
                  .run(scratch)
                  .size())
          .as("violations")
          .isZero();
    } finally {
      Command.of("cp", "-r", home.resolve("logs"), record).run();
    }
  }
}
