package weft.workspace.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.files.PathFaults;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.JsonRecord;
import weft.protocol.locks.Lock;
import weft.workspace.StampScan;
import weft.workspace.Untracked;
import weft.workspace.Workspace;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/**
 * A file that is not simply as it was fetched.
 *
 * @param sid its base's, if it has one
 * @param from where it is on the server, if it is being moved
 * @param conflict what must be resolved
 * @param takenBy who took its lock away
 */
@JsonRecord
public record Status(
    String path,
    Kind kind,
    boolean locked,
    @Nullable Sid sid,
    @Nullable ProjectPath from,
    @Nullable String conflict,
    Lock.@Nullable Takeover takenBy) {
  /** What is the matter with it. */
  public enum Kind {
    ADDED,
    MODIFIED,
    MOVED,
    REMOVED,
    CONFLICT,
    /** It is locked or its lock was taken, and it is not changed so far. */
    UNCHANGED,
    MISSING,
    /** Not in the project, not added, and not ignored. */
    UNKNOWN
  }

  /** Needs no server. Sorted by path. */
  public static List<Status> of(Workspace workspace, PathScope scope) throws IOException {
    PathFaults faults = new PathFaults();
    List<Status> found = of(workspace, scope, faults);
    faults.throwIfAny();
    return found;
  }

  /**
   * The same, but it goes on past the paths that cannot be read, and adds them to {@code faults}.
   */
  public static List<Status> of(Workspace workspace, PathScope scope, PathFaults faults)
      throws IOException {
    // A first checkout keeps the contents that it has fetched, but tracks no file until its end.
    if (workspace.state().isEmpty()
        && workspace.state().updatedTo() == 0
        && !workspace.contents().isEmpty()) {
      workspace.notice(
          "the checkout of this workspace did not finish", WorkspaceReason.CHECKOUT_UNFINISHED);
    }
    List<Status> found = new ArrayList<>();
    workspace.removed(scope).forEach(file -> found.add(of(file, Kind.REMOVED)));
    StampScan scan = new StampScan(workspace, scope, true);
    for (Tracked file : scan.suspects()) {
      faults.attempt(
          () -> {
            Kind kind = kindOf(workspace, file);
            if (kind != Kind.UNCHANGED || file.locked() || file.taken() != null) {
              found.add(of(file, kind));
            }
          });
    }
    Untracked untracked = new Untracked(workspace, true, scan, faults);
    for (String name : scope.names().isEmpty() ? List.of("") : scope.names()) {
      if (!Files.exists(workspace.root().resolve(name), LinkOption.NOFOLLOW_LINKS)) {
        workspace.requireTracked(new PathScope(List.of(name)));
      }
      untracked
          .below(name)
          .forEach(
              path -> found.add(new Status(path, Kind.UNKNOWN, false, null, null, null, null)));
    }
    found.sort((a, b) -> a.path.compareTo(b.path));
    workspace.saveStamps();
    return found;
  }

  private static Status of(Tracked file, Kind kind) {
    return new Status(
        file.path().value(),
        kind,
        file.locked(),
        file.base() == null ? null : file.base().sid(),
        file.isMoved() ? file.basePath() : null,
        kind == Kind.CONFLICT ? requireNonNull(file.conflict()).cause() : null,
        file.taken());
  }

  private static Kind kindOf(Workspace workspace, Tracked file) throws IOException {
    if (workspace.hasOpenConflict(file)) {
      return Kind.CONFLICT;
    }
    return switch (workspace.condition(file)) {
      case SAME -> file.isMoved() ? Kind.MOVED : Kind.UNCHANGED;
      case DIFFERENT -> file.base() == null ? Kind.ADDED : Kind.MODIFIED;
      case MISSING, BLOCKED -> Kind.MISSING;
    };
  }
}
