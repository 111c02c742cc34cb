package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Stack;
import weft.testing.Needs;

class DemoTest {
  private final Stack stack = Stack.shared();

  @Test
  void theDemoRunsEveryStepOnItsSampleAndPrintsASignInLink() {
    String out =
        stack
            .weft("demo")
            .with(Map.of("WEFT_URL", "http://127.0.0.1:1", "WEFT_TOKEN", "unused"))
            .succeed()
            .out();

    assertThat(out)
        .containsSubsequence(
            "2 histories and 1 plain file",
            "locked README 1.1",
            "Committed changeset 5",
            "\t  Add a line, for the demo",
            "Verified: changeset 5 of demo",
            "was read back from simulated DVD+R",
            "Restored 4 files",
            "equal, byte for byte",
            stack.url() + "/sign-in?code=");
  }

  @Test
  @Tag("slow")
  void theDemoRunsOnRealHistories(@TempDir Path scratch) {
    assertThat(stack.weft("demo", "csrg").in(Needs.histories(scratch)).succeed().out())
        .contains("1,239 histories", "Restored 1,240 files", "equal, byte for byte");
  }
}
