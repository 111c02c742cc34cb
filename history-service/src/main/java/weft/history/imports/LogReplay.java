package weft.history.imports;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.history.imports.SourceTree.SourceFile;
import weft.history.objects.Lease;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.sccs.DamagedSFileException;
import weft.sccs.tree.LoggedChangeset;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;

/** Rebuilds what a tree's log records. It refuses a tree that does not bear the log out. */
final class LogReplay {
  private final SourceTree source;
  private final Draft draft;
  private final Adoption adoption;
  private final Lease lease;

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
    log.changesets().forEach(this::append);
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
    if (!changeset.branch().equals(LoggedChangeset.TRUNK)
        || (changeset.author() + changeset.comment()).indexOf(0) >= 0) {
      throw refusal(name + " of " + TreeLayout.LOG + " is on a branch, or holds a NUL");
    }
    for (LoggedChangeset.Change change : changeset.changes()) {
      String revision = "revision " + change.sid() + " of " + change.path();
      Draft.Held held =
          draft
              .claim(change)
              .orElseThrow(() -> refusal(revision + " is in " + name + " but not in its s-file"));
      if (!held.revision().sha256().equals(change.sha256())
          || held.revision().size() != change.size()) {
        throw refusal(revision + " does not have the SHA-256 that " + name + " records");
      }
      if (!held.path().value().equals(change.path())) {
        throw refusal(revision + " is in the s-file of " + held.path());
      }
    }
    draft.append(changeset);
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
