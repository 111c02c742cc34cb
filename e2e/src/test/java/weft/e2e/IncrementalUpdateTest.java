package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;

/** An update asks only for what has changed, and must still end where a fresh checkout does. */
class IncrementalUpdateTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void aFileThatWasCheckedInHereAndRemovedThereGoes() throws IOException {
    Desk here = stack.newProject("come-and-go", scratch, Map.of("a", "a\n"));
    Desk there = new Desk(stack, "come-and-go", scratch, "");
    here.create("brief", "brief\n");
    there.run("update");
    there.run("rm", "brief");
    there.run("checkin", "-m", "Remove it");

    here.run("update");

    assertThat(here.files()).containsOnlyKeys("a");
  }

  @Test
  void aFileThatWasLeftOutComesOnceTheWayIsFree() throws IOException {
    Desk here = stack.newProject("left-out", scratch, Map.of("a", "a\n"));
    new Desk(stack, "left-out", scratch, "").create("b", "theirs\n");
    here.write("b", "mine\n");
    assertThat(here.refused("update")).contains("b was left as it is");
    Files.delete(here.root.resolve("b"));

    here.run("update");

    assertThat(here.read("b")).isEqualTo("theirs\n");
  }

  @Test
  void workspacesThatUpdateAtRandomEndAsAFreshCheckout() throws IOException {
    Map<String, String> files = new HashMap<>();
    for (int n = 0; n < 260; n++) {
      files.put("d" + n % 4 + (n % 3 == 0 ? "/in" : "") + "/f" + n, n + "\n");
    }
    List<Desk> desks =
        List.of(
            stack.newProject("at-random", scratch, files),
            new Desk(stack, "at-random", scratch, ""));
    Random random = new Random(7);
    int committed = 0;
    for (int step = 0; step < 80; step++) {
      Desk desk = desks.get(random.nextInt(2));
      // Few names, so that the two meet on them.
      String path = List.copyOf(desk.files().keySet()).get(random.nextInt(6));
      String fresh = "d0/a" + step;
      switch (random.nextInt(6)) {
        case 0 -> desk.create(fresh, "new\n");
        case 1 -> {
          if (desk.call("edit", path).status() == 0) {
            desk.write(path, step + "\n");
            desk.run("checkin", "-m", "Change", path);
            committed++;
          }
        }
        case 2, 3 -> {
          if ((random.nextBoolean() ? desk.call("mv", path, fresh) : desk.call("rm", path)).status()
              == 0) {
            desk.run("checkin", "-m", "Rearrange");
            committed++;
          }
        }
        default -> {
          Files.delete(desk.root.resolve(path));
          desk.run("update");
          assertThat(desk.files())
              .as("step %d", step)
              .isEqualTo(new Desk(stack, "at-random", scratch, "").files());
          assertThat(desk.run("status")).isEmpty();
        }
      }
    }
    assertThat(committed).isGreaterThan(15);
  }
}
