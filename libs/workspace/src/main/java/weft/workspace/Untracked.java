package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.PathFaults;
import weft.model.InvalidValueException;
import weft.model.ProjectPath;
import weft.workspace.client.LocalTree;
import weft.workspace.disk.IgnoreRules;

/**
 * Finds the files and links that a workspace does not know. It follows no link, and enters no
 * ignored folder.
 */
public final class Untracked {
  private final Workspace workspace;
  private final boolean ignoring;
  private final @Nullable StampScan scan;
  private final Set<String> returned = new HashSet<>();
  private final PathFaults faults;
  private final Spellings spellings;

  public Untracked(Workspace workspace, boolean ignoring, PathFaults faults) {
    this(workspace, ignoring, null, faults);
  }

  /** What the {@code scan} has just seen is not looked at again. */
  public Untracked(
      Workspace workspace, boolean ignoring, @Nullable StampScan scan, PathFaults faults) {
    this.faults = faults;
    this.workspace = workspace;
    this.ignoring = ignoring;
    this.scan = scan;
    spellings = new Spellings(workspace);
  }

  /** {@code name} is a path from the root, or empty. */
  public boolean isIgnored(String name) throws IOException {
    return rulesFor(name) == null;
  }

  /**
   * Those at or below a name that no earlier call returned, sorted. Their names may be ones that no
   * project can hold.
   */
  public List<String> below(String name) throws IOException {
    List<String> found = new ArrayList<>();
    IgnoreRules rules =
        name.isEmpty() || workspace.files().nonFolderAbove(new ProjectPath(name)) == null
            ? rulesFor(name)
            : null;
    if (rules != null && Files.exists(workspace.root().resolve(name), LinkOption.NOFOLLOW_LINKS)) {
      faults.attempt(() -> visit(workspace.root().resolve(name), name, rules, found));
    }
    return found.stream().sorted().toList();
  }

  /** Those of the folders above it; null if they ignore it or one of its folders. */
  private @Nullable IgnoreRules rulesFor(String name) throws IOException {
    if (name.isEmpty()) {
      return IgnoreRules.NONE;
    }
    IgnoreRules rules = enter(IgnoreRules.NONE, "");
    for (String folder : ProjectPath.foldersOf(name)) {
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
      if (!isTracked(name) && !rules.ignores(name, false) && returned.add(name)) {
        found.add(name);
      }
    } else if (name.isEmpty()
        || !((scan != null && scan.holdsOnlyUntouched(name.concat("/")))
            || LocalTree.isPrivate(place)
            || rules.ignores(name, true))) {
      IgnoreRules inner = enter(rules, name);
      Set<String> untouched =
          scan == null ? Set.of() : scan.untouchedIn(name.isEmpty() ? "" : name + "/");
      try (Stream<Path> entries = Files.list(place)) {
        for (Path entry : entries.toList()) {
          String below = spellings.child(name, entry.getFileName().toString());
          // Names that are not UTF-8 can look alike.
          if (!untouched.contains(below) || below.indexOf('\uFFFD') >= 0) {
            faults.attempt(() -> visit(entry, below, inner, found));
          }
        }
      }
    }
  }

  private boolean isTracked(String name) {
    ProjectPath path;
    try {
      path = new ProjectPath(name);
    } catch (InvalidValueException _) {
      return false;
    }
    return workspace.state().has(path);
  }

  private IgnoreRules enter(IgnoreRules rules, String folder) throws IOException {
    return ignoring ? rules.enter(workspace.root(), folder) : rules;
  }
}
