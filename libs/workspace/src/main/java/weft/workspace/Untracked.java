package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectPath;
import weft.workspace.client.LocalTree;

/**
 * Finds the files and links that a workspace does not know. It follows no link, and enters no
 * ignored folder.
 */
final class Untracked {
  private final Workspace workspace;
  private final boolean ignoring;
  private final Set<String> tracked;

  Untracked(Workspace workspace, boolean ignoring) {
    this.workspace = workspace;
    this.ignoring = ignoring;
    tracked =
        workspace.state.tracked.keySet().stream()
            .map(ProjectPath::value)
            .collect(Collectors.toCollection(HashSet::new));
  }

  /** {@code name} is a path from the root, or empty. */
  boolean isIgnored(String name) throws IOException {
    return rulesFor(name) == null;
  }

  /**
   * Those at or below a name that no earlier call returned, sorted. Their names may be ones that no
   * project can hold.
   */
  List<String> below(String name) throws IOException {
    List<String> found = new ArrayList<>();
    IgnoreRules rules =
        name.isEmpty() || workspace.files.nonFolderAbove(new ProjectPath(name)) == null
            ? rulesFor(name)
            : null;
    if (rules != null && Files.exists(workspace.root().resolve(name), LinkOption.NOFOLLOW_LINKS)) {
      visit(workspace.root().resolve(name), name, rules, found);
    }
    return found.stream().sorted().toList();
  }

  /** Those of the folders above it; null if they ignore it or one of its folders. */
  private @Nullable IgnoreRules rulesFor(String name) throws IOException {
    if (name.isEmpty()) {
      return IgnoreRules.NONE;
    }
    IgnoreRules rules = enter(IgnoreRules.NONE, "");
    for (String folder : Scope.foldersOf(name)) {
      if (rules.ignores(folder, true)) {
        return null;
      }
      rules = enter(rules, folder);
    }
    return rules.ignores(
            name, Files.isDirectory(workspace.root().resolve(name), LinkOption.NOFOLLOW_LINKS))
        ? null
        : rules;
  }

  private void visit(Path place, String name, IgnoreRules rules, List<String> found)
      throws IOException {
    boolean isFolder = Files.isDirectory(place, LinkOption.NOFOLLOW_LINKS);
    if (!isFolder) {
      if (!tracked.contains(name) && !rules.ignores(name, false)) {
        tracked.add(name);
        found.add(name);
      }
    } else if (name.isEmpty() || !(LocalTree.isPrivate(place) || rules.ignores(name, true))) {
      IgnoreRules inner = enter(rules, name);
      try (Stream<Path> entries = Files.list(place)) {
        for (Path entry : entries.toList()) {
          visit(entry, (name.isEmpty() ? "" : name + "/") + entry.getFileName(), inner, found);
        }
      }
    }
  }

  private IgnoreRules enter(IgnoreRules rules, String folder) throws IOException {
    return ignoring ? rules.enter(workspace.root(), folder) : rules;
  }
}
