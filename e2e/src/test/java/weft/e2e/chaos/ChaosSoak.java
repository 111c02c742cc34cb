package weft.e2e.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Deployment;
import weft.e2e.harness.Production;
import weft.e2e.harness.Stack;
import weft.files.Trees;
import weft.testing.Command;

/** What {@code script/chaos} runs. */
class ChaosSoak {
  @TempDir Path scratch;

  private final Path record = Path.of(System.getProperty("chaos.record"));
  private final String layout = System.getProperty("chaos.layout");
  private final int faults = Integer.getInteger("chaos.faults");

  @Test
  void nothingThatWasAcknowledgedIsLostUnderFaults() throws Exception {
    Trees.delete(record);
    Files.createDirectories(record);
    if (faults == 0) {
      runOn(scratch, Optional.empty());
      return;
    }
    try (ChaosDisk disk = ChaosDisk.make()) {
      runOn(disk.folder(), Optional.of(disk));
    }
  }

  private void runOn(Path folder, Optional<ChaosDisk> disk) throws Exception {
    if (layout.equals("production")) {
      try (Production production = Production.in(disk.isPresent() ? folder : Path.of("/tmp"))) {
        production.script("up").with(Chaos.SETTINGS).succeed();
        run(production, production.home(), disk);
      }
      return;
    }
    // With no faults there is a second agent, to race for the claims.
    Stack stack = Stack.own(folder.resolve("home"), Chaos.SETTINGS);
    Optional<Process> second =
        faults == 0 ? Optional.of(stack.startAgent("sim-loader:discs/second")) : Optional.empty();
    try {
      run(stack, stack.home, disk);
    } finally {
      second.ifPresent(Process::destroyForcibly);
      stack.kill(stack.parts());
    }
  }

  /** The logs are kept with the record. */
  private void run(Deployment deployment, Path home, Optional<ChaosDisk> disk) throws Exception {
    try {
      assertThat(
              new Chaos(
                      deployment,
                      layout.equals("power") ? List.of(ChaosFaults.Kind.POWER) : ChaosFaults.MIXED,
                      faults,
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
