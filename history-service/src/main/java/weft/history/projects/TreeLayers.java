package weft.history.projects;

import java.util.ArrayList;
import java.util.List;
import org.jdbi.v3.core.Handle;
import weft.model.ProjectName;
import weft.model.RefName;

/**
 * Where a branch's entries are stored. A branch has rows only for the paths that it has changed.
 * For any other path, its origin decides, as of the changeset at which the branch was made.
 */
final class TreeLayers {
  private TreeLayers() {}

  /**
   * One branch's rows as of a changeset.
   *
   * @param start the changeset that made the branch
   * @param nearer the branches made from it, whose rows hide its own
   */
  record Layer(RefName branch, long start, long changeset, List<RefName> nearer) {
    /** A condition on {@code entry e}, which takes {@code nearer} as its values. */
    String notHidden() {
      return nearer.isEmpty()
          ? "true"
          : "not exists (select 1 from entry x where x.project = e.project and x.path = e.path and x.branch in (?"
              + ", ?".repeat(nearer.size() - 1)
              + "))";
    }
  }

  private record Origin(long start, RefName branch, long changeset) {}

  /**
   * The trunk comes first, and they must be read in this order. A branch that changes a path first
   * copies the row that it inherited, so a reader that races it finds the row at least once.
   */
  static List<Layer> of(Handle sql, ProjectName project, RefName branch, long changeset) {
    List<Layer> layers = new ArrayList<>();
    List<RefName> nearer = new ArrayList<>();
    Origin at = new Origin(0, branch, changeset);
    while (!at.branch.equals(RefName.TRUNK)) {
      Origin origin =
          sql.select(
                  "select c.number, c.link_name, c.link_changeset from ref r join changeset c on c.project = r.project and c.number = r.number where r.project = ? and r.name = ?",
                  project,
                  at.branch)
              .map(
                  (row, _) ->
                      new Origin(
                          row.getLong("number"),
                          new RefName(row.getString("link_name")),
                          row.getLong("link_changeset")))
              .one();
      layers.addFirst(new Layer(at.branch, origin.start, at.changeset, List.copyOf(nearer)));
      nearer.add(at.branch);
      at = origin;
    }
    layers.addFirst(new Layer(RefName.TRUNK, 0, at.changeset, nearer));
    return layers;
  }
}
