package weft.workspace;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import weft.model.ProjectPath;
import weft.protocol.Problem;

/** Keeps out a file or folder that some file systems could not tell from another. */
public final class Lookalikes {
  /** The files and folders that stay, by their folded paths. */
  private final Map<String, ProjectPath> taken = new HashMap<>();

  /** A folder that is there may be used, since an import keeps both spellings. */
  private final Set<String> folders = new HashSet<>();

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
    Set<ProjectPath> vacated = Set.copyOf(leaving);
    workspace.state().paths().stream().filter(path -> !vacated.contains(path)).forEach(this::add);
    vacated.forEach(path -> folders.addAll(ProjectPath.foldersOf(path.value())));
  }

  public Optional<Clash> clash(ProjectPath path) {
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
    taken.put(path.folded(), path);
    for (String name : ProjectPath.foldersOf(path.value())) {
      folders.add(name);
      ProjectPath folder = new ProjectPath(name);
      taken.putIfAbsent(folder.folded(), folder);
    }
  }

  private Optional<Clash> clashOfName(ProjectPath name) {
    return Optional.ofNullable(taken.get(name.folded()))
        .filter(other -> !other.equals(name))
        .map(other -> new Clash(name, other));
  }
}
