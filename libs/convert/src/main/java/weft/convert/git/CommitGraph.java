package weft.convert.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.convert.Program;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/**
 * The commits that a project lacks, each on one branch. A branch takes its commit's first parents,
 * up to one that has a branch already. What is left was merged from branches that are gone.
 */
final class CommitGraph {
  /** Starts the name of such a branch. No name in git has a space. */
  static final String MERGED = "merged ";

  private final ScratchMap<Node> nodes;
  private final ScratchMap<String> oldestFirst;
  private boolean hasImported;

  /** {@code parentIds} has spaces between them. {@code branch} is empty until it is known. */
  record Node(String id, String parentIds, String branch) {
    List<String> parents() {
      return parentIds.isEmpty() ? List.of() : List.of(parentIds.split(" ", -1));
    }
  }

  CommitGraph(Git git, GitRefs refs, Predicate<String> isImported, Scratch scratch)
      throws IOException {
    nodes = scratch.map(Node.class);
    oldestFirst = scratch.map(String.class);
    List<String> newestFirst = scratch.list(String.class);
    try (Program list = git.start("rev-list", "--date-order", "--parents", "--stdin")) {
      try (OutputStream in = list.input()) {
        in.write(
            Stream.concat(
                    refs.branches().values().stream(),
                    refs.tags().stream().map(GitRefs.Tag::commit))
                .collect(Collectors.joining("\n", "", "\n"))
                .getBytes(UTF_8));
      }
      for (byte[] line = list.readUntil('\n'); line != null; line = list.readUntil('\n')) {
        String[] words = new String(line, UTF_8).split(" ", 2);
        if (isImported.test(words[0])) {
          hasImported = true;
        } else {
          nodes.put(words[0], new Node(words[0], words.length > 1 ? words[1] : "", ""));
          oldestFirst.put(Keys.of(-newestFirst.size()), words[0]);
          newestFirst.add(words[0]);
        }
      }
      list.requireSuccess();
    }
    refs.branches().forEach(this::claim);
    newestFirst.forEach(id -> claim(MERGED + id, id));
  }

  /** Whether the repository has a commit that the project has. */
  boolean hasImported() {
    return hasImported;
  }

  /** Each comes after its parents. */
  Iterable<Node> inOrder() {
    return Sequences.map(oldestFirst, id -> requireNonNull(nodes.get(id)));
  }

  private void claim(String branch, String tip) {
    for (Node node = nodes.get(tip);
        node != null && node.branch.isEmpty();
        node = node.parentIds.isEmpty() ? null : nodes.get(node.parents().getFirst())) {
      nodes.put(node.id, new Node(node.id, node.parentIds, branch));
    }
  }
}
