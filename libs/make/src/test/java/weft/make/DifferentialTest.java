package weft.make;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.testing.Command;
import weft.testing.Needs;

/** {@code -Dweft.seeds=N} tries more. */
class DifferentialTest {
  private static final int SEEDS = Integer.getInteger("weft.seeds", 200);

  /** Each command that ran has written its expanded macros to the log. */
  private record Run(String log, int status) {}

  @TempDir Path scratch;

  @Test
  void commandsAndStatusAgreeWhereGnuMakeAndBmakeDo() throws IOException {
    Path gnu = Needs.program("make", "make");
    Path bsd = Needs.program("bmake", "bmake");
    int compared = 0;
    List<String> differences = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      RandomMakefile sample = new RandomMakefile(seed);
      Run first = peer(gnu, sample, tree(sample, "gnu" + seed));
      Run second = peer(bsd, sample, tree(sample, "bsd" + seed));
      // bmake fails with 1 where GNU make fails with 2.
      boolean bothFail =
          first.status() == 2 && second.status() == 1 && !sample.arguments.contains("-q");
      if (first.log().equals(second.log()) && (first.status() == second.status() || bothFail)) {
        compared++;
        Tree tree = tree(sample, "ours" + seed);
        tree.environment.putAll(sample.environment);
        int status = tree.run(sample.arguments.toArray(String[]::new)).status();
        Run ours = new Run(tree.read("log"), status);
        if (!ours.equals(first)) {
          differences.add(
              "seed %d: %s %s%n%s%s%ntheirs %s%nours %s%n"
                  .formatted(
                      seed,
                      sample.arguments,
                      sample.environment,
                      sample.text,
                      sample.files,
                      first,
                      ours));
        }
      }
    }
    System.out.printf("The peers agree on %d of %d makefiles%n", compared, SEEDS);
    assertThat(differences).isEmpty();
    assertThat(compared).isGreaterThan(SEEDS / 2);
  }

  private Tree tree(RandomMakefile sample, String name) {
    Tree tree = new Tree(scratch.resolve(name));
    tree.makefile(sample.text.toString()).write("log", "").write("sub/kept", "");
    sample.files.forEach(tree::date);
    return tree;
  }

  /** bmake never ends on a few of these makefiles, and then does not agree. */
  private static Run peer(Path program, RandomMakefile sample, Tree tree) {
    int status =
        Command.of(
                Stream.concat(Stream.of("timeout", 5, program), sample.arguments.stream())
                    .toArray())
            .with(sample.environment)
            .in(tree.path(""))
            .run()
            .status();
    return new Run(tree.read("log"), status);
  }
}
