package weft.workspace;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import weft.model.ProjectPath;
import weft.protocol.Problem;
import weft.workspace.state.WorkspaceState;

/** Keeps out a file or folder that some file systems could not tell from another. */
public final class Lookalikes {
  /** The files and folders that stay, by their folded paths. */
  private final Map<String, ProjectPath> taken = new HashMap<>();

  /** A folder that is there may be used, since an import keeps both spellings. */
  private final Set<String> folders = new HashSet<>();

  /** The workspace's folders, by their folded paths. Each is read when a path first leads there. */
  private final Map<String, List<String>> unread = new HashMap<>(Map.of("", List.of("")));

  private final WorkspaceState state;
  private final Set<String> vacated;

  /** {@code name} is a new path or one of its folders, and looks like {@code other}. */
  public record Clash(ProjectPath name, ProjectPath other) {
    String describe() {
      return name
          + " cannot be put beside "
          + other
          + ": their names differ only in case or in how accents are encoded";
    }
  }

  public Lookalikes(Workspace workspace, Collection<ProjectPath> leaving) {
    state = workspace.state();
    vacated = leaving.stream().map(ProjectPath::value).collect(Collectors.toSet());
    vacated.forEach(path -> folders.addAll(ProjectPath.foldersOf(path)));
  }

  public Optional<Clash> clash(ProjectPath path) {
    readFoldersOf(path);
    return ProjectPath.foldersOf(path.value()).stream()
        .filter(folder -> !folders.contains(folder))
        .flatMap(folder -> clashOfName(new ProjectPath(folder)).stream())
        .findFirst()
        .or(() -> clashOfName(path));
  }

  /** Adds a path, or refuses it. */
  public void claim(ProjectPath path) {
    Optional<Clash> clash = clash(path);
    if (clash.isPresent()) {
      throw Problem.Kind.CONFLICT.because(clash.get().describe(), "choose another name");
    }
    add(path);
  }

  public void add(ProjectPath path) {
    readFoldersOf(path);
    taken.put(path.folded(), path);
    for (String name : ProjectPath.foldersOf(path.value())) {
      folders.add(name);
      ProjectPath folder = new ProjectPath(name);
      taken.putIfAbsent(folder.folded(), folder);
    }
  }

  private void readFoldersOf(ProjectPath path) {
    read("");
    ProjectPath.foldersOf(path.folded()).forEach(this::read);
  }

  private void read(String foldedFolder) {
    for (String prefix : requireNonNullElse(unread.remove(foldedFolder), List.<String>of())) {
      for (String child : state.childrenOf(prefix)) {
        ProjectPath path = new ProjectPath(child);
        if (!child.endsWith("/")) {
          if (!vacated.contains(child)) {
            taken.put(path.folded(), path);
          }
        } else if (state.pathsBelow(child).anyMatch(file -> !vacated.contains(file))) {
          folders.add(path.value());
          taken.putIfAbsent(path.folded(), path);
          unread.computeIfAbsent(path.folded(), _ -> new ArrayList<>()).add(child);
        }
      }
    }
  }

  private Optional<Clash> clashOfName(ProjectPath name) {
    return Optional.ofNullable(taken.get(name.folded()))
        .filter(other -> !other.equals(name))
        .map(other -> new Clash(name, other));
  }
}
