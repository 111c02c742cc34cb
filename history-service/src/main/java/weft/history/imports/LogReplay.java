package weft.history.imports;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.history.imports.SourceTree.SourceFile;
import weft.history.objects.Lease;
import weft.history.projects.Logged;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.tree.LoggedChangeset;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;

/** Rebuilds what a tree's log records. It refuses a tree that does not bear the log out. */
final class LogReplay {
  private final SourceTree source;
  private final Draft draft;
  private final Adoption adoption;
  private final Lease lease;

  /** The changeset that each branch starts with. */
  private final Map<RefName, Long> branches = new HashMap<>(Map.of(RefName.TRUNK, 0L));

  LogReplay(SourceTree source, Draft draft, Adoption adoption, Lease lease) {
    this.source = source;
    this.draft = draft;
    this.adoption = adoption;
    this.lease = lease;
  }

  /** Does nothing to a tree without a log. */
  void replay() throws IOException {
    SourceFile file = source.take(TreeLayout.LOG).orElse(null);
    if (file == null) {
      return;
    }
    if (draft.head().changeset() > 0) {
      throw Problem.Kind.CONFLICT.because(
          "the project "
              + draft.head().name()
              + " exists already, and a tree with "
              + TreeLayout.LOG
              + " is a whole project",
          "import it under another name");
    }
    TreeLog log;
    try (InputStream in = Files.newInputStream(file.content())) {
      log = TreeLog.read(in);
    } catch (IOException e) {
      throw refusal(TreeLayout.LOG + ": " + e.getMessage());
    }
    adoptParts(log.parts());
    for (TreeLog.Kept kept : log.kept()) {
      if (!kept.location().startsWith(TreeLayout.keptInAttic(""))) {
        throw refusal(TreeLayout.LOG + " keeps " + kept.location() + " outside the attic");
      }
      draft.keep(kept.location(), kept.cause(), lease.stage(take(kept.location()).content()));
    }
    draft.mapLogins(log.setup().logins());
    if (log.setup().joint()) {
      draft.allowJointEditing();
    }
    log.changesets().forEach(this::append);
    for (TreeEntry tip : draft.trunk()) {
      Draft.Held held = draft.find(tip.revision()).orElseThrow();
      if (!held.path().equals(tip.path())) {
        throw refusal(
            "revision " + tip.sid() + " of " + tip.path() + " is in the s-file of " + held.path());
      }
    }
  }

  private void adoptParts(List<TreeLog.Part> parts) throws IOException {
    Set<String> seen = new HashSet<>();
    for (TreeLog.Part part : parts) {
      if (part.history() < 1
          || part.history() > Integer.MAX_VALUE
          || part.part() < 1
          || !seen.add(part.history() + "." + part.part())) {
        throw refusal(TreeLayout.LOG + " gives " + part.location() + " a bad or repeated number");
      }
      try {
        adoption.adoptPart(
            take(part.location()), part.history(), part.part(), Adoption.exactPath(part.origin()));
      } catch (DamagedSFileException e) {
        throw refusal(part.location() + ": " + e.getMessage());
      }
    }
  }

  private void append(LoggedChangeset changeset) {
    String name = "changeset " + changeset.number();
    Logged.Heading heading = Logged.headingOf(changeset);
    Changeset.Link link = heading.link();
    boolean starts = link != null && link.kind() == Changeset.LinkKind.BRANCH;
    if (link != null) {
      Long start =
          branches.get(link.kind() == Changeset.LinkKind.TAG ? heading.branch() : link.name());
      if (start == null
          || link.changeset() < start
          || link.changeset() >= changeset.number()
          || (link.kind() != Changeset.LinkKind.MERGE && !changeset.changes().isEmpty())) {
        throw refusal(
            name
                + " of "
                + TreeLayout.LOG
                + " refers to no earlier changeset, or is a branch or tag with changes");
      }
    }
    if (starts) {
      branches.put(heading.branch(), changeset.number());
    }
    if (!branches.containsKey(heading.branch())
        || (changeset.author() + changeset.comment()).indexOf(0) >= 0) {
      throw refusal(name + " of " + TreeLayout.LOG + " is on an unknown branch, or holds a NUL");
    }
    draft.append(
        heading, changeset.changes().stream().map(change -> borneOut(change, name)).toList());
  }

  private Changeset.Change borneOut(LoggedChangeset.Change change, String changeset) {
    String revision = "revision " + change.sid() + " of " + change.path();
    StoredRevision held =
        draft
            .find(new RevisionId(change.history(), change.sid()))
            .orElseThrow(() -> refusal(revision + " is in " + changeset + " but not in its s-file"))
            .stored();
    if (!held.sha256().equals(change.sha256()) || held.size() != change.size()) {
      throw refusal(revision + " does not have the SHA-256 that " + changeset + " records");
    }
    return new Changeset.Change(
        Changeset.Kind.valueOf(change.kind().name()),
        held.at(Adoption.exactPath(change.path()), Mode.valueOf(change.mode().name())),
        change.from() == null ? null : Adoption.exactPath(change.from()));
  }

  private SourceFile take(String location) {
    return source
        .take(location)
        .orElseThrow(() -> refusal(location + " is in " + TreeLayout.LOG + " but not in the tree"));
  }

  private static ProblemException refusal(String cause) {
    return Problem.Kind.INVALID.because(
        cause,
        "nothing was imported; restore the tree again, or move "
            + TreeLayout.LOG
            + " away to import the s-files as they are, in new changesets");
  }
}
