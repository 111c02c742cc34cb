package weft.history.imports;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.Part;
import weft.history.projects.SFiles;
import weft.history.projects.StoredRevision;
import weft.history.rules.FileRulebook;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.history.FileRules;
import weft.sccs.SFile;
import weft.sccs.edit.Rewrite;
import weft.sccs.tree.Pointers;

/**
 * Takes the deltas that an s-file has gained since it was imported. It never drops one of the
 * server's.
 */
final class Continuation {
  private final ExistingProject earlier;

  private final Draft draft;
  private final Lease lease;
  private final Findings findings;
  private boolean related;
  private @Nullable Part lastAdded;

  Continuation(ExistingProject earlier, Draft draft, Lease lease, Findings findings) {
    this.earlier = earlier;
    this.draft = draft;
    this.lease = lease;
    this.findings = findings;
  }

  /** False for a tree that has nothing in common with a project that holds something. */
  boolean isRelated() {
    return related || earlier.lastHistory() == 0;
  }

  /** False if no history began at that path. */
  boolean takeSFile(SourceFile file, ProjectPath path, ScannedSFile scanned) throws IOException {
    List<ExistingProject.History> candidates = earlier.startingAt(path);
    ExistingProject.History history =
        candidates.stream()
            .filter(each -> scanned.revisions().stream().anyMatch(each::has))
            .findFirst()
            .orElse(null);
    if (history == null) {
      boolean unchanged =
          candidates.stream()
              .map(each -> each.first().object().sha256())
              .toList()
              .contains(file.sha256());
      if (!candidates.isEmpty() && !unchanged) {
        findings.leftOut(
            file.location(),
            "the project has another history of " + path + ", with none of these revisions");
      }
      return !candidates.isEmpty();
    }
    related = true;
    List<ScannedSFile.Revision> gained =
        scanned.revisions().stream().filter(revision -> !history.has(revision)).toList();
    Set<Sid> onlyHere = new TreeSet<>(history.revisions().keySet());
    scanned.revisions().stream()
        .filter(history::has)
        .forEach(revision -> onlyHere.remove(revision.sid()));
    if (!gained.isEmpty() && !onlyHere.isEmpty()) {
      findings.leftOut(
          file.location(),
          "it has gained "
              + gained.getFirst().sid()
              + " but lacks the project's "
              + onlyHere.iterator().next()
              + ", so the two have diverged; check its change in from a workspace");
    } else if (!gained.isEmpty()
        && Pointers.areIn(scanned.file())
        && !Pointers.areIn(SFiles.read(lease.checkedFile(history.first().object().sha256())))) {
      findings.leftOut(
          file.location(),
          "its revisions are in chunks, and the project's are in their s-file; import it as a plain s-file, or check its change in from a workspace");
    } else if (!gained.isEmpty()) {
      Part old = history.first();
      Part part =
          new Part(old.history(), 1, old.origin(), withStoredRules(file, scanned.file(), old));
      draft.replace(old, part.object());
      TreeEntry tip = earlier.tipOf(old.history());
      if (tip == null) {
        findings.odd(
            file.location(), "its file is not on the trunk, so its new deltas are in no workspace");
      }
      gained.forEach(
          revision ->
              draft.add(
                  new Draft.Held(
                      part,
                      tip == null ? path : tip.path(),
                      tip != null,
                      tip == null ? Mode.FILE : tip.mode(),
                      revision)));
    }
    return true;
  }

  /**
   * Takes an s-file that a log gives to a history of the project: in place of the part whose
   * revisions it has, or else as the history's next part. False if the history is new.
   */
  boolean takePart(SourceFile file, long history, ScannedSFile scanned) throws IOException {
    Map<Sid, StoredRevision> known =
        earlier.revisionsOf(history).stream()
            .collect(Collectors.toMap(StoredRevision::sid, revision -> revision));
    if (known.isEmpty()) {
      return false;
    }
    Map<Sid, String> sent =
        scanned.revisions().stream()
            .collect(Collectors.toMap(ScannedSFile.Revision::sid, ScannedSFile.Revision::sha256));
    Part old =
        known.values().stream()
            .filter(revision -> sent.containsKey(revision.sid()))
            .map(StoredRevision::part)
            .findFirst()
            .orElse(null);
    Part part;
    if (old == null) {
      Part last =
          known.values().stream()
              .map(StoredRevision::part)
              .max(Comparator.comparingInt(Part::number))
              .orElseThrow();
      int number =
          (lastAdded != null && lastAdded.history() == history ? lastAdded : last).number() + 1;
      part = new Part(history, number, last.origin(), withStoredRules(file, scanned.file(), last));
      lastAdded = part;
      draft.add(part);
    } else {
      for (StoredRevision revision : known.values()) {
        if (revision.part().equals(old)
            ? revision.rangeList() != null
                || Pointers.areIn(scanned.file())
                || !revision.sha256().equals(sent.get(revision.sid()))
            : sent.containsKey(revision.sid())) {
          throw Problem.Kind.INVALID.because(
              file.location()
                  + " does not continue the project's s-file of "
                  + old.origin()
                  + " at "
                  + revision.sid(),
              "nothing was imported; import again");
        }
      }
      part =
          new Part(history, old.number(), old.origin(), withStoredRules(file, scanned.file(), old));
      draft.replace(old, part.object());
    }
    for (ScannedSFile.Revision revision : scanned.revisions()) {
      if (!known.containsKey(revision.sid())) {
        draft.add(new Draft.Held(part, part.origin(), false, Mode.FILE, revision));
      }
    }
    return true;
  }

  /** False if no history began at that path. */
  boolean takePlainFile(SourceFile file, ProjectPath path) {
    List<ExistingProject.History> candidates = earlier.startingAt(path);
    if (candidates.isEmpty()) {
      return false;
    }
    if (candidates.stream().anyMatch(each -> each.revisions().containsValue(file.sha256()))) {
      related = true;
      findings.checked(1);
    } else {
      findings.leftOut(
          file.location(),
          "it has no s-file and differs from every revision in the project; check it in from a workspace");
    }
    return true;
  }

  /** Teams lock the old tree at the cut-over, and that must not lock the new one. */
  private StoredObject withStoredRules(SourceFile file, SFile sent, Part old) throws IOException {
    SFile stored = SFile.read(lease.checkedFile(old.object().sha256()));
    FileRules rules = FileRulebook.of(stored);
    if (rules.equals(FileRulebook.of(sent))) {
      return file.object();
    }
    findings.odd(file.location(), "its rules differ from the project's, which stay");
    Path rewritten = lease.newScratchFile();
    Rewrite.settings(sent, FileRulebook.with(sent, rules), rewritten);
    return lease.store(rewritten);
  }
}
