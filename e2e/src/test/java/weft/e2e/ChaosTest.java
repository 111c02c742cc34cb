package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.testing.Needs;

/** A short run of {@code script/chaos}, which has every fault but a full disk. */
class ChaosTest {
  @Test
  void nothingThatWasAcknowledgedIsLostUnderFaults(@TempDir Path scratch) throws Exception {
    assertThat(
            new Chaos(
                    Stack.shared(),
                    10,
                    200,
                    1,
                    Optional.empty(),
                    Needs.root().resolve("e2e/target/chaos"))
                .run(scratch))
        .isEmpty();
  }
}
