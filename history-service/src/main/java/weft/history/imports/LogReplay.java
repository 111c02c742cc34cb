package weft.history.imports;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkException;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Project;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.tree.Purged;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** Rebuilds what a tree's log records. It refuses a tree that does not bear the log out. */
final class LogReplay {
  private final SourceTree source;
  private final ExistingProject earlier;
  private final Draft draft;
  private final Placement placement;
  private final Scratch scratch;

  /** The changeset that each branch starts with. */
  private final Map<RefName, Long> branches = new HashMap<>(Map.of(RefName.TRUNK, 0L));

  LogReplay(
      SourceTree source,
      ExistingProject earlier,
      Draft draft,
      Placement placement,
      Scratch scratch) {
    this.earlier = earlier;
    this.source = source;
    this.draft = draft;
    this.placement = placement;
    this.scratch = scratch;
  }

  /** Returns whether the tree has a log. Without one, it does nothing. */
  boolean replay() throws IOException {
    SourceFile file = source.take(TreeLayout.LOG).orElse(null);
    if (file == null) {
      return false;
    }
    TreeLog log = source.content(file, this::read);
    requireStart(log.after());
    branches.putAll(earlier.branches());
    takeParts(log.parts());
    for (TreeLog.Kept kept : log.kept()) {
      if (!kept.location().startsWith(TreeLayout.keptInAttic(""))) {
        throw refusal(TreeLayout.LOG + " keeps " + kept.location() + " outside the attic");
      }
      draft.keep(kept.location(), kept.cause(), source.asSent(take(kept.location())));
    }
    draft.mapLogins(log.setup().logins());
    if (log.setup().joint()) {
      draft.allowJointEditing();
    }
    if (earlier.head().changeset() == 0) {
      draft.set(log.setup().policies());
    }
    log.changesets().forEach(this::append);
    if (log.after() == null) {
      requireTipsInPlace();
    }
    return true;
  }

  private void requireStart(TreeLog.@Nullable Head after) {
    Project head = earlier.head();
    if (after == null && head.changeset() > 0) {
      throw Problem.Kind.CONFLICT.because(
          "the project "
              + head.name()
              + " exists already, and a tree with "
              + TreeLayout.LOG
              + " is a whole project",
          "import it under another name");
    } else if (after != null && !after.equals(new TreeLog.Head(head.changeset(), head.digest()))) {
      throw Problem.Kind.OUTDATED.because(
          "someone changed " + head.name() + " during the import, and nothing was imported",
          "run it again");
    }
  }

  private void requireTipsInPlace() {
    for (TreeEntry tip : draft.newTips()) {
      Draft.Held held = draft.find(tip.revision()).orElseThrow();
      if (!held.path().equals(tip.path())) {
        throw refusal(
            "revision " + tip.sid() + " of " + tip.path() + " is in the s-file of " + held.path());
      }
    }
  }

  private TreeLog read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return TreeLog.read(in, scratch);
    } catch (IOException e) {
      throw refusal(TreeLayout.LOG + ": " + e.getMessage());
    }
  }

  private void takeParts(Iterable<TreeLog.Part> parts) throws IOException {
    ScratchMap<Boolean> seen = scratch.map(Boolean.class);
    source.forEach(
        parts,
        TreeLog.Part::location,
        part -> {
          if (part.history() < 1
              || part.history() > Integer.MAX_VALUE
              || part.part() < 1
              || !seen.add(Keys.of(part.history(), part.part()), true)) {
            throw refusal(
                TreeLayout.LOG + " gives " + part.location() + " a bad or repeated number");
          }
          try {
            placement.takePart(
                take(part.location()),
                part.history(),
                part.part(),
                ProjectPath.exactly(part.origin()));
          } catch (ChunkException e) {
            throw Problem.Kind.INVALID.because(
                part.location() + ": " + e.getMessage(),
                "nothing was imported; restore the tree again, from all its discs. If no disc has that object, the commands in a disc's README.txt rebuild each revision that does not need it");
          } catch (DamagedSFileException e) {
            throw refusal(part.location() + ": " + e.getMessage());
          }
        });
  }

  private void append(Changeset changeset) {
    String name = "changeset " + changeset.number();
    Changeset.Heading heading = changeset.heading();
    Changeset.Link link = heading.link();
    boolean starts = link != null && link.kind() == Changeset.LinkKind.BRANCH;
    if (link != null) {
      Long start =
          branches.get(
              link.kind() == Changeset.LinkKind.TAG || link.kind() == Changeset.LinkKind.UNTAG
                  ? heading.branch()
                  : link.name());
      if (start == null
          || link.changeset() < start
          || link.changeset() >= changeset.number()
          || (!link.kind().changesFiles()
              && changeset.changes().stream()
                  .anyMatch(
                      change ->
                          link.kind() != Changeset.LinkKind.DIVERGE
                              || change.kind() != Changeset.Kind.RULES))) {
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
    Draft.NewChangeset next = draft.begin(heading);
    for (Changeset.Change change : changeset.changes()) {
      TreeEntry entry = change.entry();
      Draft.Held held = find(entry, name);
      boolean asItWas = !held.revision().sha256().equals(entry.sha256());
      if (asItWas) {
        draft.notePurged(entry, changeset.number() + 1);
      }
      next.add(
          new Changeset.Change(
              change.kind(),
              asItWas ? entry : held.stored().at(entry.path(), entry.mode()),
              change.from()),
          held);
    }
    next.end();
  }

  /** Refuses unless an s-file has the revision as the log records it, or has it purged. */
  private Draft.Held find(TreeEntry entry, String changeset) {
    String revision = "revision " + entry.sid() + " of " + entry.path();
    Draft.Held held =
        draft
            .find(entry.revision())
            .orElseThrow(
                () -> refusal(revision + " is in " + changeset + " but not in its s-file"));
    if (held.revision().sha256().equals(entry.sha256())
        ? held.revision().size() != entry.size()
        : !Purged.is(held.revision().sha256())) {
      throw refusal(revision + " does not have the SHA-256 that " + changeset + " records");
    }
    return held;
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
