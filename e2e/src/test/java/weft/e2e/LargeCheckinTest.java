package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Topics;
import weft.protocol.archive.ChangelogEntry;

@Tag("slow")
class LargeCheckinTest {
  private static final int FILES = 20_000;

  @Test
  void twentyThousandFilesAndThenOneBothReachTheChangelogInSmallEvents(@TempDir Path scratch)
      throws IOException {
    Stack stack = Stack.shared();
    Desk desk = stack.newProject("large", scratch, Map.of("first", "1\n"));
    for (int n = 0; n < FILES; n++) {
      desk.write(
          "folder-" + n % 100 + "/a-name-that-is-long-enough-to-fill-an-event-" + n, n + "\n");
    }
    desk.run("add", ".");
    desk.run("checkin", "-m", "many");
    desk.change("first", "2\n", "one");

    Stack.eventually().until(() -> stack.changelogHead("large") == 3);
    assertThat(stack.project("large").changelog())
        .extracting(ChangelogEntry::comment, entry -> entry.files().size())
        .startsWith(tuple("one", 1), tuple("many", FILES));
    Stack.eventually()
        .untilAsserted(
            () ->
                assertThat(new Topics(stack).read("weft.changesets", "large"))
                    .hasSize(3)
                    .allMatch(event -> event.length() < 300));
    assertThat(desk.run("locks")).isEmpty();
  }
}
