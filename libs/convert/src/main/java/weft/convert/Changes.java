package weft.convert;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.sccs.tree.ChangesetChain;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** How the next changeset's files differ from those at a point. Only one is open at a time. */
public final class Changes {
  private final Point base;
  private final BranchFiles files;
  private final Revisions revisions;
  private final Tables tables;
  private final long serial;

  /**
   * @param old what the path holds at the base
   * @param content null if the path is emptied
   * @param origin for a new path, a revision of the history that it should continue
   */
  private record Staged(
      ProjectPath path,
      @Nullable TreeEntry old,
      Mode mode,
      @Nullable Content content,
      @Nullable TreeEntry origin) {}

  /** All instances share these, since each table has a cost. */
  static final class Tables {
    private final ScratchMap<Staged> staged;
    private final ScratchMap<Boolean> placed;
    private long lastSerial;

    Tables(Scratch scratch) {
      staged = scratch.map(Staged.class);
      placed = scratch.map(Boolean.class);
    }
  }

  /** Finds the file that a new one was moved, copied or merged from. */
  public interface Origin {
    @Nullable TreeEntry find();
  }

  Changes(Point base, BranchFiles files, Revisions revisions, Tables tables) {
    this.base = base;
    this.files = files;
    this.revisions = revisions;
    this.tables = tables;
    serial = ++tables.lastSerial;
  }

  /** Empties a path, and all below it, but for what {@link #put} fills afterwards. */
  public void remove(String path) throws IOException {
    files.forEach(base, path, this::remove);
  }

  /** The same, but it leaves a folder of that name alone. */
  public void removeFile(String path) {
    Optional.ofNullable(files.at(base, path)).ifPresent(this::remove);
  }

  private void remove(TreeEntry old) {
    tables.staged.add(
        Keys.of(serial, old.path()), new Staged(old.path(), old, old.mode(), null, null));
  }

  public void put(ProjectPath path, Mode mode, Content content, Origin origin) {
    TreeEntry old = files.at(base, path.value());
    if (old != null && old.mode() == mode && old.sha256().equals(content.sha256())) {
      tables.staged.remove(Keys.of(serial, path));
    } else {
      tables.staged.put(
          Keys.of(serial, path),
          new Staged(path, old, mode, content, old == null ? origin.find() : null));
    }
  }

  public boolean isEmpty() {
    return tables.staged.firstFrom(Keys.of(serial), Keys.of(serial)) == null;
  }

  /** {@code made} is the new changeset. */
  void writeTo(ChangesetChain.Open changeset, Point made) {
    boolean anyRemoval = false;
    for (Staged each : tables.staged.startingWith(Keys.of(serial))) {
      anyRemoval |= each.content == null;
      if (each.content != null) {
        changeset.add(filling(each, each.content, made));
      }
    }
    for (Staged each :
        anyRemoval ? tables.staged.startingWith(Keys.of(serial)) : List.<Staged>of()) {
      if (each.content == null
          && !tables.placed.has(Keys.of(serial, requireNonNull(each.old).history()))) {
        changeset.add(new Changeset.Change(Changeset.Kind.DELETE, each.old, null));
      }
    }
  }

  private Changeset.Change filling(Staged file, Content content, Point made) {
    if (file.old != null) {
      return new Changeset.Change(
          Changeset.Kind.EDIT,
          revisions.next(file.old, file.path, file.mode, content, made, false),
          null);
    }
    // A history is at one path of a branch, so a copy beside its origin starts a new one.
    if (file.origin != null) {
      String there = files.pathOf(base, file.origin.history());
      Staged leaving = there == null ? null : tables.staged.get(Keys.of(serial, there));
      boolean moves = leaving != null && leaving.content == null;
      if ((there == null || moves)
          && tables.placed.add(Keys.of(serial, file.origin.history()), true)) {
        TreeEntry start = leaving == null ? file.origin : requireNonNull(leaving.old);
        return new Changeset.Change(
            moves ? Changeset.Kind.MOVE : Changeset.Kind.ADD,
            revisions.next(start, file.path, file.mode, content, made, start.mode() == file.mode),
            moves ? start.path() : null);
      }
    }
    return new Changeset.Change(
        Changeset.Kind.ADD, revisions.start(file.path, file.mode, content, made), null);
  }
}
