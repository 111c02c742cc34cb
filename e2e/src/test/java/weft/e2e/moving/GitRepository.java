package weft.e2e.moving;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.files.Sha256;
import weft.model.Mode;
import weft.testing.Command;
import weft.testing.Needs;
import weft.workspace.client.RemoteProject;

/** A repository that git itself makes and reads. */
record GitRepository(Path folder) {
  static GitRepository init(Path folder) {
    Command.of(Needs.program("git", "git"), "init", "--quiet", "--initial-branch=main", folder)
        .succeed();
    return new GitRepository(folder);
  }

  Command command(Object... arguments) {
    return Command.of(
            Stream.concat(
                    Stream.of(
                        "git", "-c", "user.name=User One", "-c", "user.email=user1@example.org"),
                    Stream.of(arguments))
                .toArray())
        .in(folder)
        .with(Map.of("GIT_CONFIG_GLOBAL", "/dev/null"));
  }

  String run(Object... arguments) {
    return command(arguments).succeed().out().strip();
  }

  /** Returns the commit's id. Text is Latin-1. */
  String commit(String path, String text) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.writeString(folder.resolve(path), text, ISO_8859_1);
    run("add", "--all");
    run("commit", "--quiet", "-m", "Write " + path);
    return run("rev-parse", "HEAD");
  }

  /**
   * Each commit, asked for by its id, must have the same paths, modes and contents in the project.
   */
  void assertEachCommitIsIn(RemoteProject project) {
    Map<String, String> digests = new HashMap<>();
    for (String commit : run("rev-list", "--branches", "--remotes", "--tags").lines().toList()) {
      Map<String, String> expected = new TreeMap<>();
      for (String entry : command("ls-tree", "-r", "-z", commit).succeed().out().split("\0", -1)) {
        String[] words = entry.split("[ \t]", 4);
        if (!entry.isEmpty()) {
          Mode mode =
              Map.of("100644", Mode.FILE, "100755", Mode.EXECUTABLE, "120000", Mode.SYMLINK)
                  .get(words[0]);
          expected.put(
              words[3],
              mode
                  + " "
                  + digests.computeIfAbsent(
                      words[2],
                      blob -> Sha256.of(command("cat-file", "blob", blob).succeed().bytes())));
        }
      }
      assertThat(filesOf(project, commit)).as("commit %s", commit).isEqualTo(expected);
    }
  }

  static Map<String, String> filesOf(RemoteProject project, String at) {
    return project.tree(at).entries().stream()
        .collect(
            Collectors.toMap(
                entry -> entry.path().value(), entry -> entry.mode() + " " + entry.sha256()));
  }

  /** The ids of all commits' trees, but for the empty one. */
  Set<String> trees() {
    return run("log", "--branches", "--remotes", "--tags", "--format=%T")
        .lines()
        .filter(tree -> !tree.startsWith("4b825dc642"))
        .collect(Collectors.toSet());
  }
}
