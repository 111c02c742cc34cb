package weft.history.rules;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.history.projects.BranchTree;
import weft.history.projects.Positions;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.history.projects.UserPattern;
import weft.model.Changeset;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.Divergence;
import weft.protocol.history.Position;
import weft.protocol.history.Ref;

/**
 * What users say about the history after it was made. Each is a later changeset, so the chain of
 * digests stands, and the next disc holds it.
 */
public final class Amendments {
  private final ProjectTables tables;
  private final ProjectWriter writer;
  private final Positions positions;
  private final String user;
  private final boolean administrator;

  public Amendments(Handle transaction, ProjectName project, String user, boolean administrator) {
    tables = new ProjectTables(transaction, project);
    writer = new ProjectWriter(transaction, project);
    positions = tables.positions(tables.lockHead());
    this.user = user;
    this.administrator = administrator;
  }

  Policies set(Policies wanted) {
    if (wanted.commentPattern() != null) {
      var _ = new UserPattern(wanted.commentPattern(), false);
    }
    wanted.protectedBranches().forEach(positions::tip);
    Policies old = tables.policies();
    if (!old.equals(wanted)) {
      if (wanted.closed()) {
        tables.requireOpen(old);
      }
      writer.set(wanted);
      String comment =
          old.closed() == wanted.closed()
              ? "Change the project's policies"
              : wanted.closed() ? "Close the project" : "Reopen the project";
      writer.commit(
          tables.head(),
          new Changeset.Heading(RefName.TRUNK, user, Instant.now(), comment, null),
          List.of(),
          null);
    }
    return wanted;
  }

  Changeset correct(Changeset original, String comment) {
    if (!administrator && !original.author().equals(user)) {
      throw Problem.Kind.FORBIDDEN.because(
          "only "
              + original.author()
              + " and the project's administrators may correct the comment of changeset "
              + original.number(),
          "ask one of them");
    }
    Changeset.Link link = original.link();
    if (link != null && link.kind() == Changeset.LinkKind.COMMENT) {
      throw Problem.Kind.INVALID.because(
          "changeset " + original.number() + " is itself a correction",
          "correct changeset " + link.changeset() + " again");
    }
    checks(original.branch()).requireComment(comment);
    return commit(
        original.branch(),
        comment,
        new Changeset.Link(Changeset.LinkKind.COMMENT, original.branch(), original.number()),
        List.of());
  }

  Ref setClosed(RefName branch, boolean closed) {
    if (branch.equals(RefName.TRUNK)) {
      throw Problem.Kind.INVALID.because("the trunk is always open", "protect it instead");
    }
    Position tip = positions.tip(branch);
    checks(branch).requirePermitted();
    if (positions.find(branch).orElseThrow().closed() != closed) {
      commit(
          branch,
          (closed ? "Close " : "Reopen ") + branch,
          new Changeset.Link(
              closed ? Changeset.LinkKind.CLOSE : Changeset.LinkKind.REOPEN,
              branch,
              tip.changeset()),
          List.of());
    }
    return positions.find(branch).orElseThrow();
  }

  /** Returns the tag as it was. */
  Ref removeTag(RefName name) {
    Ref tag =
        positions
            .find(name)
            .filter(ref -> ref.kind() == Ref.Kind.TAG)
            .orElseThrow(
                () ->
                    Problem.Kind.NOT_FOUND.because(
                        "there is no tag " + name, ServerReason.NO_SUCH_REF));
    commit(
        tag.branch(),
        "Remove the tag " + name,
        new Changeset.Link(Changeset.LinkKind.UNTAG, name, tag.changeset()),
        List.of());
    return tag;
  }

  /** One changeset for each other branch. */
  public List<Changeset> diverge(Divergence wanted) {
    RefName branch = wanted.branchOrTrunk();
    PolicyChecks checks = checks(branch);
    checks.requireOpen();
    checks.requirePermitted();
    if (branch.equals(wanted.from())) {
      throw Problem.Kind.INVALID.because(
          branch + " cannot diverge from itself", "name another branch");
    }
    BranchTree tree = tables.tree(positions.tip(branch));
    UnmergedChanges unmerged = new UnmergedChanges(tables, positions, branch, null);
    Map<RefName, List<Changeset.Change>> byBranch = new LinkedHashMap<>();
    for (ProjectPath path : new TreeSet<>(wanted.paths())) {
      TreeEntry file = tree.require(path);
      if (!checks.canMerge(file)) {
        for (RefName other :
            wanted.from() != null
                ? List.of(wanted.from())
                : unmerged.of(file).stream().map(UnmergedChanges.Change::branch).toList()) {
          byBranch
              .computeIfAbsent(other, _ -> new ArrayList<>())
              .add(new Changeset.Change(Changeset.Kind.RULES, file, null));
        }
      }
    }
    List<Changeset> made = new ArrayList<>();
    byBranch.forEach(
        (other, files) ->
            made.add(
                commit(
                    branch,
                    requireNonNullElse(
                        wanted.comment(), "Let these files differ from " + other + " for good"),
                    new Changeset.Link(
                        Changeset.LinkKind.DIVERGE, other, positions.tip(other).changeset()),
                    files)));
    return made;
  }

  private PolicyChecks checks(RefName branch) {
    return new PolicyChecks(tables, positions, branch, administrator);
  }

  private Changeset commit(
      RefName branch,
      String comment,
      Changeset.@Nullable Link link,
      List<Changeset.Change> changes) {
    return writer.commit(
        tables.lockOpenHead(),
        new Changeset.Heading(branch, user, Instant.now(), comment, link),
        changes,
        null);
  }
}
