package weft.workspace.merge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.workspace.TreeEntries;
import weft.workspace.client.RemoteProject;

/** The files that one changeset touched, by history, as they were before it and after it. */
record ChangesetFiles(Map<Long, TreeEntry> before, Map<Long, TreeEntry> after) {
  static ChangesetFiles of(RemoteProject project, RefName branch, long number) {
    Map<Long, TreeEntry> after = new HashMap<>();
    List<ProjectPath> oldPaths = new ArrayList<>();
    try (Stream<Changeset.Change> changes =
        project.history().changes(project.name(), number, null, null)) {
      changes.forEach(
          change -> {
            if (change.fillsPath()) {
              after.put(change.entry().history(), change.entry());
            }
            if (Set.of(Changeset.Kind.EDIT, Changeset.Kind.MOVE, Changeset.Kind.DELETE)
                .contains(change.kind())) {
              oldPaths.add(Objects.requireNonNullElse(change.from(), change.entry().path()));
            }
          });
    }
    return new ChangesetFiles(
        oldPaths.isEmpty()
            ? Map.of()
            : TreeEntries.byHistory(
                project.lookUp(branch + "@" + (number - 1), oldPaths).entries()),
        after);
  }

  Set<Long> histories() {
    Set<Long> all = new TreeSet<>(before.keySet());
    all.addAll(after.keySet());
    return all;
  }
}
