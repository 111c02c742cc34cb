package weft.e2e.moving;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Commits with crossed and octopus merges, several roots, renames, modes and links, for git
 * fast-import.
 */
final class RandomGitHistory {
  private static final List<String> PATHS =
      List.of(
          "a",
          "a/b",
          "a/b/c.c",
          "a.c",
          "dir/one",
          "dir/two words",
          "dir/ü",
          "other/one",
          "x",
          "y",
          "z");

  private final Random random;
  private final List<SortedMap<String, Blob>> trees = new ArrayList<>();
  private final List<String> commits = new ArrayList<>();

  private record Blob(String mode, String text) {}

  RandomGitHistory(int seed, int count) {
    random = new Random(seed);
    for (int n = 0; n < count; n++) {
      add(n);
    }
  }

  /**
   * The first so many. Each branch is then at the last commit that was made on it, wherever that
   * came from.
   */
  byte[] stream(int count) {
    return String.join("", commits.subList(0, count)).getBytes(UTF_8);
  }

  private void add(int n) {
    List<Integer> parents =
        n == 0 || random.nextInt(25) == 0
            ? List.of()
            : random
                .ints(List.of(1, 1, 1, 2, 2, 4).get(random.nextInt(6)), Math.max(0, n - 6), n)
                .distinct()
                .boxed()
                .toList();
    SortedMap<String, Blob> tree =
        new TreeMap<>(parents.isEmpty() ? Map.of() : trees.get(parents.getFirst()));
    parents.stream()
        .skip(1)
        .forEach(
            parent ->
                trees
                    .get(parent)
                    .forEach(
                        (path, blob) -> {
                          if (random.nextBoolean()) {
                            put(tree, path, blob);
                          }
                        }));
    for (int edits = random.nextInt(4); edits > 0; edits--) {
      edit(tree, n);
    }
    trees.add(tree);
    String branch =
        "refs/heads/"
            + (n == 0
                ? "main"
                : List.of("main", "main", "fix/one", "two", "3").get(random.nextInt(5)));
    StringBuilder text =
        new StringBuilder(
            "reset %1$s\ncommit %1$s\nmark :%2$d\ncommitter User %3$d <user%3$d@example.org> %4$d +0100\n"
                .formatted(branch, n + 1, n % 3, 1_600_000_000 + 100 * n + random.nextInt(300)));
    text.append(data("Commit " + n + "\n\nIts body.\n"));
    for (int at = 0; at < parents.size(); at++) {
      text.append(at == 0 ? "from :" : "merge :").append(parents.get(at) + 1).append('\n');
    }
    text.append("deleteall\n");
    tree.forEach(
        (path, blob) ->
            text.append("M " + blob.mode + " inline " + path + "\n").append(data(blob.text)));
    if (random.nextInt(8) == 0) {
      text.append("\nreset refs/tags/v" + n + "\nfrom :" + (n + 1) + "\n");
    }
    commits.add(text + "\n");
  }

  private void edit(SortedMap<String, Blob> tree, int n) {
    String path = PATHS.get(random.nextInt(PATHS.size()));
    Blob old =
        tree.getOrDefault(
            path, new Blob("100644", "The start of " + path + ", in commit " + n + "\n"));
    switch (random.nextInt(10)) {
      case 0 -> tree.remove(path);
      case 1, 2 -> {
        tree.remove(path);
        put(tree, PATHS.get(random.nextInt(PATHS.size())), old);
      }
      case 3 -> put(tree, path, new Blob("100755", old.text));
      case 4 -> put(tree, path, new Blob("120000", "../target" + n));
      case 5 ->
          put(
              tree,
              path,
              new Blob(
                  "100644",
                  List.of("", "\0binary" + n, "no newline", "\1I 1\r\n").get(random.nextInt(4))));
      default ->
          put(
              tree,
              path,
              new Blob("100644", random.nextBoolean() ? old.text + n + "\n" : n + "\n" + old.text));
    }
  }

  private static void put(SortedMap<String, Blob> tree, String path, Blob blob) {
    tree.keySet().removeIf(other -> other.startsWith(path + "/") || path.startsWith(other + "/"));
    tree.put(path, blob);
  }

  private static String data(String text) {
    return "data " + text.getBytes(UTF_8).length + "\n" + text + "\n";
  }
}
