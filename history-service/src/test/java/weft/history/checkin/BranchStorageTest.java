package weft.history.checkin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.files.Sha256;
import weft.history.projects.BranchTree;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.history.Ref;
import weft.scratch.Sequences;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class BranchStorageTest {
  @Parameter Engine engine;
  @TempDir Path scratch;
  private Server server;

  @BeforeEach
  void start() throws IOException {
    server = new Server(engine, scratch);
    server.importTree(Map.of("a", "a", "b", "b", "dir/c", "c", "dir/d", "d"));
  }

  @Test
  void aBranchHasRowsOnlyForThePathsThatItChanges() throws IOException {
    server.make(Ref.Kind.BRANCH, "one", null);
    server.make(Ref.Kind.BRANCH, "two", "one");
    assertThat(storedPaths()).isEmpty();

    server.on("two").write("a", "x").remove("dir/c").commit();

    assertThat(storedPaths()).containsExactlyInAnyOrder("a", "dir/c");
    assertThat(server.tree(Server.APP, "two")).containsOnlyKeys("a", "b", "dir/d");
  }

  @Test
  void aNewNameMustFitBesideWhatTheBranchInheritedAndTheTrunkHasSinceDeleted() throws IOException {
    server.make(Ref.Kind.BRANCH, "one", null);
    server.on("trunk").remove("a").write("later", "x").commit();

    assertThatThrownBy(() -> server.on("one").write("A", "x").commit())
        .hasMessageContaining("differ only in case");
    server.on("one").write("LATER", "x").remove("b").commit();
    server.on("one").write("B", "x").commit();
  }

  /** The model is a whole copy of each branch at each changeset. */
  @Test
  void seededBranchesOfBranchesReadAsIfEachWereACopyAtEveryChangeset() throws IOException {
    Random random = new Random(4);
    Map<String, NavigableMap<Long, Map<String, String>>> model = new TreeMap<>();
    model.put(
        "trunk", new TreeMap<>(Map.of(1L, Map.of("a", "a", "b", "b", "dir/c", "c", "dir/d", "d"))));
    for (long number = 2; number < 90; number++) {
      String branch = List.copyOf(model.keySet()).get(random.nextInt(model.size()));
      NavigableMap<Long, Map<String, String>> states = model.get(branch);
      if (random.nextInt(7) == 0) {
        long from = random.nextLong(states.firstKey(), number);
        server.make(Ref.Kind.BRANCH, "b" + number, branch + "@" + from);
        model.put("b" + number, new TreeMap<>(Map.of(number, states.floorEntry(from).getValue())));
      } else {
        states.put(number, change(branch, states.lastEntry().getValue(), random, "v" + number));
      }
    }
    model.forEach(
        (branch, states) -> {
          for (long number = states.firstKey(); number < 90; number += 1 + random.nextInt(4)) {
            long since = random.nextLong(states.firstKey(), 90);
            check(
                new RefName(branch),
                number,
                states.floorEntry(number).getValue(),
                since,
                states.floorEntry(since).getValue());
          }
        });
  }

  private Map<String, String> change(
      String branch, Map<String, String> before, Random random, String content) throws IOException {
    List<String> names =
        new ArrayList<>(List.of("a", "b", "e", "dir/c", "dir/d", "dir/f", "new/g"));
    Collections.shuffle(names, random);
    String path = names.get(0);
    String other = names.get(1);
    Map<String, String> after = new HashMap<>(before);
    Edits edits = server.on(branch);
    if (!before.containsKey(path) || random.nextBoolean()) {
      edits.write(path, content);
      after.put(path, content);
    } else if (before.containsKey(other)) {
      edits.remove(path);
      after.remove(path);
    } else {
      edits.move(path, other);
      after.put(other, after.remove(path));
    }
    edits.commit();
    return after;
  }

  private void check(
      RefName branch,
      long number,
      Map<String, String> expected,
      long since,
      Map<String, String> then) {
    server.read(
        tables -> {
          BranchTree tree = tables.tree(branch, number);
          List<TreeEntry> entries =
              Sequences.stream(
                      Sequences.<TreeEntry>paged(
                          last -> tree.page(last == null ? null : last.path(), 2)))
                  .toList();
          assertThat(entries)
              .as("%s@%d", branch, number)
              .map(entry -> entry.path() + " " + entry.sha256())
              .isEqualTo(
                  new TreeMap<>(expected)
                      .entrySet().stream()
                          .map(
                              file ->
                                  file.getKey() + " " + Sha256.of(file.getValue().getBytes(UTF_8)))
                          .toList());
          entries.forEach(entry -> assertThat(tree.ofHistory(entry.history())).contains(entry));
          assertThat(tree.hasFolder("dir"))
              .isEqualTo(expected.keySet().stream().anyMatch(path -> path.startsWith("dir/")));
          List<String> touched =
              Sequences.stream(
                      Sequences.<ProjectPath>paged(last -> tree.touchedSince(since, last, 2)))
                  .map(ProjectPath::value)
                  .toList();
          assertThat(touched).isSorted().doesNotHaveDuplicates();
          Stream.concat(expected.keySet().stream(), then.keySet().stream())
              .filter(path -> !touched.contains(path))
              .forEach(path -> assertThat(expected.get(path)).isEqualTo(then.get(path)));
          assertThat(tree.touchedSince(number, null, 9)).isEmpty();
          return tree;
        });
  }

  private Set<String> storedPaths() {
    return server.database.read(
        sql ->
            sql.select("select path from entry where branch <> 'trunk'")
                .map((row, _) -> new String(row.getBytes("path"), UTF_8))
                .set());
  }
}
