package weft.workspace;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectPath;
import weft.workspace.client.LocalTree;

/** A file that is not simply as it was fetched. {@code sid} is its base's, if it has one. */
public record Status(String path, Kind kind, boolean locked, @Nullable String sid) {
  /** What is the matter with it. */
  public enum Kind {
    ADDED,
    MODIFIED,
    /** Locked, and not changed so far. */
    UNCHANGED,
    MISSING,
    /** Not in the project, and not added. */
    UNKNOWN
  }

  /** Needs no server. Sorted by path. */
  public static List<Status> of(Workspace workspace, Scope scope) throws IOException {
    List<Status> found = new ArrayList<>();
    Set<String> known = new HashSet<>();
    for (Tracked file : workspace.state.tracked.values()) {
      known.add(file.path().value());
      if (scope.holds(file.path())) {
        Kind kind = kindOf(workspace.files.condition(file));
        if (kind != Kind.UNCHANGED || file.locked()) {
          found.add(new Status(file.path().value(), kind, file.locked(), file.base().sid()));
        }
      }
    }
    for (ProjectPath path : workspace.added(scope)) {
      known.add(path.value());
      found.add(
          new Status(
              path.value(),
              workspace.files.isRegular(path) ? Kind.ADDED : Kind.MISSING,
              false,
              null));
    }
    for (String name : scope.names().isEmpty() ? List.of("") : scope.names()) {
      Path start = workspace.root().resolve(name);
      if (!Files.exists(start, LinkOption.NOFOLLOW_LINKS)) {
        workspace.tracked(new Scope(List.of(name)));
        continue;
      }
      LocalTree tree = LocalTree.scan(start);
      Stream.concat(tree.files().stream(), tree.notRegular().stream())
          .map(file -> workspace.root().relativize(file).toString())
          .filter(known::add)
          .forEach(path -> found.add(new Status(path, Kind.UNKNOWN, false, null)));
    }
    found.sort(Comparator.comparing(Status::path));
    return found;
  }

  private static Kind kindOf(WorkingFiles.Condition condition) {
    return switch (condition) {
      case SAME -> Kind.UNCHANGED;
      case DIFFERENT -> Kind.MODIFIED;
      case MISSING, BLOCKED -> Kind.MISSING;
    };
  }
}
