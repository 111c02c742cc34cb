package weft.convert;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.files.Parallel;
import weft.model.Changeset;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.scratch.Scratch;

/** The files of each branch, as of each changeset. */
public final class BranchFiles {
  private final VersionedTree<TreeEntry> byPath;
  private final VersionedTree<String> byHistory;

  /** Each branch is a folder of the trees. Its name could have slashes. */
  private final Map<RefName, String> folders = new HashMap<>(Map.of(RefName.TRUNK, "0"));

  BranchFiles(Scratch scratch) {
    byPath = new VersionedTree<>(scratch, TreeEntry.class);
    byHistory = new VersionedTree<>(scratch, String.class);
  }

  public @Nullable TreeEntry at(Point point, String path) {
    return byPath.get(point.changeset(), locate(point.branch(), path));
  }

  /** The file at a path, or those below it. */
  public void forEach(Point point, String path, Parallel.Task<TreeEntry> task) throws IOException {
    byPath.walk(
        point.changeset(),
        locate(point.branch(), path),
        (_, entry) -> {
          if (entry != null) {
            task.run(entry);
          }
        });
  }

  @Nullable String pathOf(Point point, long history) {
    return byHistory.get(point.changeset(), locate(point.branch(), Long.toString(history)));
  }

  void apply(Changeset changeset) {
    long number = changeset.number();
    RefName branch = changeset.branch();
    Changeset.Link link = changeset.link();
    if (link != null && link.kind() == Changeset.LinkKind.BRANCH) {
      folders.put(branch, Long.toString(number));
      byPath.copy(number, locate(branch, ""), link.changeset(), locate(link.name(), ""));
      byHistory.copy(number, locate(branch, ""), link.changeset(), locate(link.name(), ""));
    }
    // All paths are emptied before any is filled, so that one changeset can do both to a path.
    for (Changeset.Change change : changeset.changes()) {
      if (change.kind() == Changeset.Kind.DELETE || change.from() != null) {
        byPath.remove(
            number,
            locate(branch, requireNonNullElse(change.from(), change.entry().path()).value()));
        byHistory.remove(number, locate(branch, Long.toString(change.entry().history())));
      }
    }
    for (Changeset.Change change : changeset.changes()) {
      TreeEntry entry = change.entry();
      if (change.fillsPath()) {
        byPath.put(number, locate(branch, entry.path().value()), entry);
      }
      if (change.fillsPath() && change.kind() != Changeset.Kind.EDIT) {
        byHistory.put(number, locate(branch, Long.toString(entry.history())), entry.path().value());
      }
    }
  }

  private String locate(RefName branch, String path) {
    return VersionedTree.join(requireNonNull(folders.get(branch)), path);
  }
}
