package weft.history.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.history.projects.Positions;
import weft.history.projects.ProjectTables;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.Texts;
import weft.protocol.history.Position;
import weft.protocol.history.Ref;

/**
 * Finds the changes that other branches have made to a file, and that one branch lacks. If the file
 * cannot be merged, a change on that branch too would lose one of the two at the next merge.
 */
public final class UnmergedChanges {
  private final ProjectTables tables;
  private final Positions positions;
  private final RefName branch;
  private final @Nullable Position merged;
  private final Map<RefName, Ref> branches = new HashMap<>();
  private final Map<RefName, Map<RefName, Long>> ancestries = new HashMap<>();

  /** {@code changeset} gave the file the content that it has on that branch. */
  public record Change(RefName branch, long changeset, String author, String sha256) {
    String inWords(TreeEntry file, RefName lacking) {
      return "%s cannot be merged, and %s changed it on %s in changeset %d, which %s lacks"
          .formatted(file.path(), author, branch, changeset, lacking);
    }
  }

  /** The branch counts as having all that led to {@code merged}. */
  public UnmergedChanges(
      ProjectTables tables, Positions positions, RefName branch, @Nullable Position merged) {
    this.tables = tables;
    this.positions = positions;
    this.branch = branch;
    this.merged = merged;
    positions.branches().forEach(ref -> branches.put(ref.name(), ref));
  }

  /** {@code file} is as this branch has it. */
  public List<Change> of(TreeEntry file) {
    if (branches.isEmpty()) {
      return List.of();
    }
    List<ProjectTables.Written> all = tables.written(file.history());
    List<ProjectTables.Written> ours = all.stream().filter(each -> leadsTo(branch, each)).toList();
    List<Change> changes = new ArrayList<>();
    for (RefName other :
        all.stream()
            .filter(each -> !leadsTo(branch, each))
            .map(ProjectTables.Written::branch)
            .distinct()
            .toList()) {
      Ref ref = branches.get(other);
      TreeEntry tip =
          ref != null && ref.closed()
              ? null
              : tables.tree(positions.tip(other)).ofHistory(file.history()).orElse(null);
      if (tip == null || tip.sha256().equals(file.sha256())) {
        continue;
      }
      List<ProjectTables.Written> theirs =
          all.stream().filter(each -> leadsTo(other, each)).toList();
      ProjectTables.Written made = madeOf(theirs, tip.sha256());
      if (!leadsTo(branch, made)
          && !hasHad(ours, theirs, made)
          && !haveDiverged(file.history(), other)) {
        changes.add(new Change(other, made.changeset(), made.author(), tip.sha256()));
      }
    }
    return changes;
  }

  /** Where a line last came to have that content. Moves and merges may have repeated it since. */
  private static ProjectTables.Written madeOf(List<ProjectTables.Written> line, String sha256) {
    return line.reversed().stream()
        .dropWhile(each -> !each.sha256().equals(sha256))
        .takeWhile(each -> each.sha256().equals(sha256))
        .reduce((_, earlier) -> earlier)
        .orElse(line.getLast());
  }

  /**
   * A content counts however it came here, since a pick or an imported merge may leave no record.
   * But it is a change if they have gone back to it from a later one that this branch had too.
   */
  private static boolean hasHad(
      List<ProjectTables.Written> ours,
      List<ProjectTables.Written> theirs,
      ProjectTables.Written made) {
    Set<String> known =
        theirs.stream().map(ProjectTables.Written::sha256).collect(Collectors.toSet());
    List<ProjectTables.Written> since =
        ours.reversed().stream().takeWhile(each -> !each.sha256().equals(made.sha256())).toList();
    return since.size() < ours.size()
        && since.stream()
            .noneMatch(
                each -> known.contains(each.sha256()) && each.changeset() < made.changeset());
  }

  /** What was said of two branches also holds for those that are made from them. */
  private boolean haveDiverged(long history, RefName other) {
    List<RefName> ours = origins(branch);
    List<RefName> theirs = origins(other);
    Set<RefName> between = new HashSet<>();
    ours.stream().filter(theirs::contains).findFirst().ifPresent(between::add);
    ours.stream().filter(each -> !theirs.contains(each)).forEach(between::add);
    theirs.stream().filter(each -> !ours.contains(each)).forEach(between::add);
    return tables.divergences(history).stream().anyMatch(between::containsAll);
  }

  /** The branch, the one that it was made from, and so on to the trunk. */
  private List<RefName> origins(RefName start) {
    List<RefName> names = new ArrayList<>(List.of(start));
    for (Ref ref = branches.get(start); ref != null; ref = branches.get(ref.branch())) {
      names.add(ref.branch());
    }
    return names;
  }

  private boolean leadsTo(RefName tip, ProjectTables.Written written) {
    return written.branch().equals(tip)
        || written.changeset()
            <= ancestries.computeIfAbsent(tip, this::ancestry).getOrDefault(written.branch(), 0L);
  }

  private Map<RefName, Long> ancestry(RefName tip) {
    Map<RefName, Long> reach = positions.ancestry(positions.tip(tip));
    if (merged != null && tip.equals(branch)) {
      positions.ancestry(merged).forEach((name, number) -> reach.merge(name, number, Math::max));
    }
    return reach;
  }

  /** Refuses, unless no file has any. */
  public void requireNone(Map<TreeEntry, List<Change>> found) {
    List<String> lines = new ArrayList<>();
    found.forEach(
        (file, changes) -> changes.forEach(change -> lines.add(change.inWords(file, branch))));
    if (!lines.isEmpty()) {
      Change first = found.values().stream().flatMap(List::stream).findFirst().orElseThrow();
      throw Problem.Kind.CONFLICT.because(
          Texts.lines(lines),
          ServerReason.CHANGED_ON_OTHER_BRANCH,
          first.branch(),
          first.changeset());
    }
  }
}
