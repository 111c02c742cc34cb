package weft.history.projects;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.FolderScope;

/**
 * Which rows of {@code file_change f} a log keeps: those of one history, or those in some folders.
 *
 * @param history null for any
 * @param folders the path, or the path before a move, must lie in each
 */
record Touching(@Nullable Long history, List<FolderScope> folders) {
  static final Touching ANYTHING = new Touching(null, List.of());

  static Touching of(BranchTree tree, ProjectPath path, FolderScope readable) {
    // Or asking for a hidden path would show which file was moved from there.
    FolderScope folder =
        readable.holds(path)
            ? new FolderScope(List.of(path))
            : new FolderScope(
                readable.folders().stream().filter(each -> each.isWithin(path)).toList());
    return tree.entry(path)
        .map(file -> of(file.history()))
        .orElseGet(() -> ANYTHING.within(folder));
  }

  static Touching of(long history) {
    return new Touching(history, List.of());
  }

  Touching within(FolderScope scope) {
    return scope.coversAll()
        ? this
        : new Touching(history, Stream.concat(folders.stream(), Stream.of(scope)).toList());
  }

  boolean keepsAll() {
    return equals(ANYTHING);
  }

  /** For rows that are read changeset by changeset. */
  Sql condition() {
    Sql all = history == null ? Sql.of("true") : Sql.of("f.history + 0 = ?", history);
    for (FolderScope scope : folders) {
      all =
          all.then(
              new Sql("and " + ReadableChanges.condition(scope), ReadableChanges.values(scope)));
    }
    return all;
  }

  /**
   * A subquery of those columns, found through the indexes of histories and paths. So its cost does
   * not depend on the size of any changeset. A move within a folder comes twice.
   */
  Sql indexed(ProjectName project, String columns, Sql also) {
    List<Sql> ranges = new ArrayList<>();
    if (history != null) {
      ranges.add(Sql.of("f.history = ?", history));
    } else {
      for (ProjectPath folder : folders.getFirst().folders()) {
        for (String column : List.of("f.path", "f.from_path")) {
          ranges.add(
              Sql.of(
                  "%1$s >= ? and %1$s < ?".formatted(column),
                  BranchTree.bytes(folder.value()),
                  Folders.upperBound(folder.value())));
        }
      }
    }
    return ranges.stream()
        .map(
            range ->
                Sql.of("select " + columns + " from file_change f where f.project = ? and", project)
                    .then(range)
                    .then("and")
                    .then(condition())
                    .then("and")
                    .then(also))
        .reduce((one, other) -> one.then("union all").then(other))
        .orElse(Sql.of("select " + columns + " from file_change f where false"));
  }
}
