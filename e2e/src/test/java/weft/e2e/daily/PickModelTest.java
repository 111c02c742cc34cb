package weft.e2e.daily;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;

/**
 * Random edits, stashes, picks, undos and merges, by three users on three branches. Each edit marks
 * a slot of its own in a text, so the model is the set of marks that each branch has. A board
 * counts its edits.
 */
class PickModelTest {
  private static final int STEPS = 60;
  private static final List<String> BRANCHES = List.of("trunk", "one", "two");
  private static final String BOARD = "main.brd";

  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  /** The changeset or stash {@code number} has marked that slot. */
  private record Edit(int slot, long number) {}

  @Test
  void noLineIsLostOrAppliedTwiceAndNoBoardEverHasTwoChangedTips() throws IOException {
    for (int seed = 0; seed < Integer.getInteger("weft.histories", 3); seed++) {
      play("model" + seed, new Random(seed));
    }
  }

  private void play(String project, Random random) throws IOException {
    List<Desk> desks =
        new ArrayList<>(
            List.of(
                stack.newProject(
                    project, scratch, Map.of("text", text(Set.of()), BOARD, "start\n"))));
    for (String branch : BRANCHES.subList(1, 3)) {
      desks.getFirst().run("branch", branch);
      desks.add(
          new Desk(
              stack,
              project,
              scratch,
              desks.getFirst().run("user", "add", project + branch).strip(),
              "--at",
              branch,
              "--only",
              "text",
              "--only",
              BOARD));
    }
    List<Set<Integer>> seen = List.of(new HashSet<>(), new HashSet<>(), new HashSet<>());
    List<Set<Integer>> undone = List.of(new HashSet<>(), new HashSet<>(), new HashSet<>());
    List<Edit> edits = new ArrayList<>();
    Set<Integer> spent = new HashSet<>();
    Deque<Edit> stashes = new ArrayDeque<>();
    String newestBoard = "start\n";
    for (int step = 0; step < STEPS; step++) {
      int at = random.nextInt(3);
      Desk desk = desks.get(at);
      Edit some = edits.isEmpty() ? null : edits.get(random.nextInt(edits.size()));
      int action = some == null ? 0 : random.nextInt(8);
      if (action == 0) {
        seen.get(at).add(step);
        desk.change("text", text(minus(seen.get(at), undone.get(at))), "Mark " + step);
        edits.add(new Edit(step, stack.project(project).head().changeset()));
      } else if (action == 1) {
        boolean newest = desk.read(BOARD).equals(newestBoard);
        assertThat(desk.call("edit", BOARD).status() == 0)
            .as("%s, step %d", project, step)
            .isEqualTo(newest);
        if (newest) {
          newestBoard += step + "\n";
          desk.write(BOARD, newestBoard);
          desk.run("checkin", "-m", "Board " + step);
        }
      } else if (action == 2 && seen.get(at).add(some.slot())) {
        desk.run("pick", some.number());
        desk.run("checkin", "-m", "Pick");
      } else if (action == 3 && seen.get(at).contains(some.slot()) && spent.add(some.slot())) {
        undone.get(at).add(some.slot());
        desk.run("undo", some.number());
        desk.run("checkin", "-m", "Undo");
      } else if (action == 6) {
        Set<Integer> marks = new HashSet<>(minus(seen.get(at), undone.get(at)));
        marks.add(step);
        desk.run("edit", "text");
        desk.write("text", text(marks));
        desk.run("stash");
        stashes.add(
            new Edit(step, stack.project(project).stashes().findFirst().orElseThrow().number()));
      } else if (action == 7 && !stashes.isEmpty()) {
        Edit stash = stashes.remove();
        seen.get(at).add(stash.slot());
        desk.run("stash", "apply", stash.number());
        desk.run("checkin", "-m", "Finish stash " + stash.number());
        edits.add(new Edit(stash.slot(), stack.project(project).head().changeset()));
      } else if (action == 4 || action == 5) {
        int from = (at + 1 + random.nextInt(2)) % 3;
        if (!desk.run("merge", BRANCHES.get(from)).contains("nothing new")) {
          desk.run("checkin", "-m", "Merge");
        }
        seen.get(at).addAll(seen.get(from));
        undone.get(at).addAll(undone.get(from));
        assertThat(desk.read(BOARD)).startsWith(desks.get(from).read(BOARD));
      }
      assertThat(desk.read("text"))
          .as("%s, step %d", project, step)
          .isEqualTo(text(minus(seen.get(at), undone.get(at))));
      assertThat(newestBoard).startsWith(desk.read(BOARD));
    }
  }

  private static String text(Set<Integer> marks) {
    return IntStream.range(0, STEPS)
        .mapToObj(
            slot ->
                "before "
                    + slot
                    + "\n"
                    + (marks.contains(slot) ? "mark " + slot + "\n" : "")
                    + "after "
                    + slot
                    + "\n")
        .collect(Collectors.joining());
  }

  private static Set<Integer> minus(Set<Integer> all, Set<Integer> some) {
    return all.stream().filter(each -> !some.contains(each)).collect(Collectors.toSet());
  }
}
