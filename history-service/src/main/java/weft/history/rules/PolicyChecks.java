package weft.history.rules;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import weft.history.projects.Positions;
import weft.history.projects.ProjectTables;
import weft.history.projects.UserPattern;
import weft.model.Policies;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.Checkin;
import weft.protocol.history.Position;
import weft.protocol.history.Ref;

/** Holds one user's changes on one branch to the project's {@link Policies}. */
public final class PolicyChecks {
  private final ProjectTables tables;
  private final Positions positions;
  private final RefName branch;
  private final boolean administrator;
  private final Policies policies;
  private final Predicate<TreeEntry> mergeable;

  public PolicyChecks(
      ProjectTables tables, Positions positions, RefName branch, boolean administrator) {
    this.tables = tables;
    this.positions = positions;
    this.branch = branch;
    this.administrator = administrator;
    policies = tables.policies();
    mergeable = policies.mergeable();
  }

  public boolean canMerge(TreeEntry file) {
    return mergeable.test(file);
  }

  /**
   * All that a check-in must pass. {@code before} gives the entry that one of its files has now.
   */
  public void requireAll(
      Checkin checkin, Function<Checkin.NewContent, @Nullable TreeEntry> before) {
    requireOpen();
    requirePermitted();
    requireComment(checkin.comment());
    requireMrs(checkin.mrs());
    requireNoLostWork(checkin, before);
  }

  public void requireOpen() {
    tables.requireOpen(policies);
    if (!branch.equals(RefName.TRUNK) && positions.find(branch).filter(Ref::closed).isPresent()) {
      throw Problem.Kind.CONFLICT.because(
          "the branch " + branch + " is closed", ServerReason.BRANCH_CLOSED, branch);
    }
  }

  public void requirePermitted() {
    if (!administrator && policies.protectedBranches().contains(branch)) {
      throw Problem.Kind.FORBIDDEN.because(
          "only the project's administrators may change " + branch, ServerReason.BRANCH_PROTECTED);
    }
  }

  public void requireComment(String comment) {
    String pattern = policies.commentPattern();
    if (pattern != null
        && !new UserPattern(pattern, false).occursIn(comment.replace("\r\n", "\n"))) {
      throw Problem.Kind.INVALID.because(
          "this project's comments must match " + pattern,
          "nothing was committed; change the comment");
    }
  }

  private void requireMrs(List<String> mrs) {
    if (policies.requiresMrs() && mrs.isEmpty()) {
      throw Problem.Kind.FORBIDDEN.because(
          "this project takes no check-in without an MR number", ServerReason.MR_NEEDED);
    }
  }

  /** Refuses now what the check-in would refuse after the work is done. */
  public void requireNewest(Collection<TreeEntry> files) {
    List<TreeEntry> whole =
        files.stream()
            .filter(file -> !canMerge(file))
            .sorted(Comparator.comparing(TreeEntry::path))
            .toList();
    if (!whole.isEmpty()) {
      UnmergedChanges unmerged = new UnmergedChanges(tables, positions, branch, null);
      Map<TreeEntry, List<UnmergedChanges.Change>> found = new LinkedHashMap<>();
      whole.forEach(file -> found.put(file, unmerged.of(file)));
      unmerged.requireNone(found);
    }
  }

  /** Taking over another branch's content is no new work, and so loses none. */
  private void requireNoLostWork(
      Checkin checkin, Function<Checkin.NewContent, @Nullable TreeEntry> before) {
    Map<TreeEntry, String> changed = new LinkedHashMap<>();
    for (Checkin.NewContent file : checkin.files()) {
      TreeEntry old = before.apply(file);
      if (old != null && !old.sha256().equals(file.sha256()) && !canMerge(old)) {
        changed.put(old, file.sha256());
      }
    }
    if (changed.isEmpty()) {
      return;
    }
    Checkin.Merge merge = checkin.merge();
    Position from = merge == null ? null : positions.pinned(merge.branch(), merge.changeset());
    UnmergedChanges unmerged = new UnmergedChanges(tables, positions, branch, from);
    Map<TreeEntry, List<UnmergedChanges.Change>> found = new LinkedHashMap<>();
    changed.forEach(
        (file, sha256) -> {
          List<UnmergedChanges.Change> changes = unmerged.of(file);
          if (!changes.isEmpty()
              && changes.stream().noneMatch(change -> change.sha256().equals(sha256))
              && (from == null
                  || tables
                      .tree(from)
                      .ofHistory(file.history())
                      .filter(theirs -> theirs.sha256().equals(sha256))
                      .isEmpty())) {
            found.put(file, changes);
          }
        });
    unmerged.requireNone(found);
  }
}
