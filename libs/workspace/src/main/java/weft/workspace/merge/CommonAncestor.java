package weft.workspace.merge;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.history.Position;
import weft.sccs.diff.Text;
import weft.sccs.diff.TextMerge;
import weft.workspace.TreeEntries;
import weft.workspace.client.RemoteProject;
import weft.workspace.disk.BaseContents;

/**
 * The files that a merge compares both sides with. After merges that crossed, the sides have
 * several latest ancestors, and none alone will do: a change that one of them lacks would be taken
 * for new, and its undoing for nothing. So those are merged first.
 */
final class CommonAncestor {
  private final RemoteProject project;
  private final BaseContents contents;

  CommonAncestor(RemoteProject project, BaseContents contents) {
    this.project = project;
    this.contents = contents;
  }

  /** By history. */
  Map<Long, TreeEntry> of(List<Position> ours, Position theirs) throws IOException {
    List<Position> bases = project.mergeBases(ours, theirs);
    Map<Long, TreeEntry> files = filesAt(bases.getFirst());
    for (int n = 1; n < bases.size(); n++) {
      Map<Long, TreeEntry> older = of(bases.subList(0, n), bases.get(n));
      Map<Long, TreeEntry> other = filesAt(bases.get(n));
      for (long history :
          Stream.concat(files.keySet().stream(), other.keySet().stream()).distinct().toList()) {
        TreeEntry merged = merged(older.get(history), files.get(history), other.get(history));
        files.compute(history, (_, _) -> merged);
      }
    }
    return files;
  }

  /** Adds a changeset that both sides have by a pick, to each file that takes it cleanly. */
  void add(Map<Long, TreeEntry> files, ChangesetFiles picked) throws IOException {
    for (long history : picked.histories()) {
      TreeEntry older = picked.before().get(history);
      TreeEntry one = files.get(history);
      TreeEntry other = picked.after().get(history);
      if (Objects.equals(older, one)) {
        files.compute(history, (_, _) -> other);
      } else if (one != null && older != null && other == null) {
        files.remove(history);
      } else if (one != null
          && older != null
          && other != null
          && agreed(older, one, other, TreeEntry::path).isPresent()
          && contentsMerge(older, one, other)) {
        files.put(history, requireNonNull(merged(older, one, other)));
      }
    }
  }

  private boolean contentsMerge(TreeEntry older, TreeEntry one, TreeEntry other)
      throws IOException {
    return agreed(older, one, other, TreeEntry::sha256).isPresent()
        || (older.text()
            && one.text()
            && other.text()
            && lines(older, one, other).conflicts().isEmpty());
  }

  private TextMerge lines(TreeEntry older, TreeEntry one, TreeEntry other) throws IOException {
    return TextMerge.of(
        new Text(contents.bytes(older)),
        new Text(contents.bytes(one)),
        one.sid().toString(),
        new Text(contents.bytes(other)),
        other.sid().toString());
  }

  private Map<Long, TreeEntry> filesAt(Position position) {
    return TreeEntries.byHistory(project.tree(position.pinned()).entries());
  }

  /**
   * What cannot be merged becomes something that neither side has, so that they conflict unless
   * they agree.
   */
  private @Nullable TreeEntry merged(
      @Nullable TreeEntry older, @Nullable TreeEntry one, @Nullable TreeEntry other)
      throws IOException {
    if (Objects.equals(one, other) || Objects.equals(older, other)) {
      return one;
    }
    if (Objects.equals(older, one)) {
      return other;
    }
    if (one == null || other == null) {
      return unmergeable(requireNonNull(older));
    }
    ProjectPath path =
        agreed(older, one, other, TreeEntry::path)
            .map(TreeEntry::path)
            .orElseGet(() -> new ProjectPath(UUID.randomUUID().toString()));
    Mode mode = agreed(older, one, other, TreeEntry::mode).orElse(one).mode();
    TreeEntry content = agreed(older, one, other, TreeEntry::sha256).orElse(null);
    if (content == null) {
      content =
          older != null && older.text() && one.text() && other.text()
              ? byLines(older, one, other)
              : unmergeable(one);
    }
    return new TreeEntry(
        path,
        content.history(),
        content.sid(),
        mode,
        content.sha256(),
        content.size(),
        content.text());
  }

  /** The side that decides a property, unless both changed it differently. */
  private static Optional<TreeEntry> agreed(
      @Nullable TreeEntry older,
      TreeEntry one,
      TreeEntry other,
      Function<TreeEntry, Object> property) {
    Object before = older == null ? null : property.apply(older);
    if (property.apply(other).equals(before) || property.apply(other).equals(property.apply(one))) {
      return Optional.of(one);
    }
    return Optional.of(other).filter(_ -> property.apply(one).equals(before));
  }

  private TreeEntry byLines(TreeEntry older, TreeEntry one, TreeEntry other) throws IOException {
    byte[] merged = lines(older, one, other).content();
    return new TreeEntry(
        one.path(),
        one.history(),
        one.sid(),
        one.mode(),
        contents.keep(merged),
        merged.length,
        true);
  }

  private static TreeEntry unmergeable(TreeEntry file) {
    return new TreeEntry(
        file.path(), file.history(), file.sid(), file.mode(), "0".repeat(64), 0, false);
  }
}
