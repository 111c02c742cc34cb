package weft.workspace.changes;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import weft.model.ProjectPath;
import weft.workspace.Outcome;
import weft.workspace.Rearrangement;
import weft.workspace.Workspace;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;

/** Stages the deletion of files. */
public final class Removals {
  private Removals() {}

  /**
   * Locks and deletes the files, all or none. Changes are saved beside them, and an added file is
   * only forgotten.
   */
  public static List<Outcome> remove(Workspace workspace, PathScope scope) throws IOException {
    workspace.requireBranch();
    List<ProjectPath> paths = workspace.present(scope).stream().map(Tracked::path).toList();
    Moves.lock(workspace, scope, paths);
    Rearrangement changes = new Rearrangement(workspace, false);
    List<Outcome> outcomes = new ArrayList<>();
    for (ProjectPath path : paths) {
      Tracked file = workspace.state().get(path);
      if (file.conflict() != null) {
        file.conflict().tidy(workspace.files());
      }
      if (file.base() == null) {
        outcomes.add(Reversion.forget(workspace, changes, file));
      } else {
        OnDisk found = workspace.files().look(path);
        outcomes.add(
            new Outcome(Outcome.Kind.REMOVED, path, Reversion.saveChanges(workspace, file)));
        changes.delete(file, found);
        workspace.state().putRemoved(file);
      }
    }
    changes.commit();
    return outcomes;
  }
}
