package weft.e2e.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.chaos.ChaosFaults.Kind;
import weft.e2e.harness.Stack;
import weft.testing.Needs;

/** A short run of {@code script/chaos}, with every kind of fault and three power cuts. */
class ChaosTest {
  private static final List<Kind> FAULTS =
      List.of(
          Kind.POWER,
          Kind.KILL,
          Kind.PAUSE,
          Kind.CUT,
          Kind.REPEAT,
          Kind.POWER,
          Kind.FILL,
          Kind.CUT,
          Kind.PAUSE,
          Kind.POWER);

  @Test
  void nothingThatWasAcknowledgedIsLostUnderFaults(@TempDir Path scratch) throws Exception {
    Path record = Needs.root().resolve("e2e/target/chaos");
    try (ChaosDisk disk = ChaosDisk.make()) {
      Stack stack = Stack.own(disk.folder().resolve("home"), Chaos.SETTINGS);
      try {
        assertThat(
                new Chaos(stack, FAULTS, FAULTS.size(), 200, 1, Optional.of(disk), record)
                    .run(scratch))
            .isEmpty();
      } finally {
        stack.kill(stack.parts());
      }
    }
  }
}
