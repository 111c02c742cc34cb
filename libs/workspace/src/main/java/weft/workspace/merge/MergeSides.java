package weft.workspace.merge;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.workspace.Workspace;
import weft.workspace.state.Conflict;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;

/** The three versions of a file whose lines conflict, for a merge tool. */
public record MergeSides(ProjectPath path, TreeEntry ancestor, Path mine, TreeEntry theirs) {
  /** Of the files in that scope that still have conflict markers. */
  public static List<MergeSides> in(Workspace workspace, PathScope scope) throws IOException {
    List<MergeSides> all = new ArrayList<>();
    for (Tracked file : workspace.tracked(scope)) {
      Conflict conflict = file.conflict();
      if (conflict != null
          && conflict.ancestor() != null
          && conflict.mine() != null
          && conflict.theirs() != null
          && conflict.hasMarkers(workspace.files(), file.path())) {
        all.add(
            new MergeSides(
                file.path(),
                conflict.ancestor(),
                workspace.root().resolve(conflict.mine()),
                conflict.theirs()));
      }
    }
    return all;
  }
}
