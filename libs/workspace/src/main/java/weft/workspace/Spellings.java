package weft.workspace;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import weft.model.ProjectPath;
import weft.workspace.state.Tracked;

/** Where names ignore case, finds the spelling under which the workspace knows a file or folder. */
final class Spellings {
  private final Workspace workspace;

  /** For each folder's prefix: its children's paths, by their folded forms. */
  private final Map<String, Map<String, String>> children = new HashMap<>();

  Spellings(Workspace workspace) {
    this.workspace = workspace;
  }

  /**
   * For a path that the user has typed. What the workspace does not know is spelt as on the disk.
   */
  ProjectPath of(ProjectPath typed) {
    if (!workspace.files().ignoresCase()) {
      return typed;
    }
    String path = "";
    for (String name : typed.value().split("/", -1)) {
      String[] names = workspace.root().resolve(path).toFile().list();
      path =
          child(
              path,
              Stream.of(names == null ? new String[0] : names)
                  .filter(name::equalsIgnoreCase)
                  .findFirst()
                  .orElse(name));
    }
    return new ProjectPath(path);
  }

  /** The path of a name in a folder, which is empty for the root. */
  String child(String folder, String name) {
    String prefix = folder.isEmpty() ? "" : folder + "/";
    return workspace.files().ignoresCase()
        ? children
            .computeIfAbsent(prefix, this::knownIn)
            .getOrDefault(fold(prefix + name), prefix + name)
        : prefix + name;
  }

  private Map<String, String> knownIn(String prefix) {
    Map<String, String> known = new HashMap<>();
    // A file that is being removed is still known by its name.
    for (Tracked removed : workspace.state().removed()) {
      String path = removed.path().value();
      if (path.startsWith(prefix)) {
        String child = prefix + path.substring(prefix.length()).split("/", 2)[0];
        known.put(fold(child), child);
      }
    }
    for (String child : workspace.state().childrenOf(prefix)) {
      if (!child.endsWith("/") || workspace.state().pathsBelow(child).findAny().isPresent()) {
        String path = child.replaceFirst("/$", "");
        known.put(fold(path), path);
      }
    }
    return known;
  }

  private static String fold(String path) {
    return ProjectPath.composed(path).toLowerCase(Locale.ROOT);
  }
}
