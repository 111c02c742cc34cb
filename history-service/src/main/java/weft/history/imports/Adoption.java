package weft.history.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import weft.files.Sha256;
import weft.history.imports.SourceTree.SourceFile;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.history.projects.Folders;
import weft.history.projects.Part;
import weft.history.rules.FileRulebook;
import weft.model.InvalidValueException;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.FileRules;
import weft.sccs.SFile;
import weft.sccs.diff.Text;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.NewDelta;
import weft.sccs.keywords.Keywords;
import weft.sccs.local.Copies;
import weft.sccs.tree.TreeLayout;

/** Finds each uploaded file its place in a {@link Draft}: a history, or the attic. */
final class Adoption {
  private final SourceTree source;
  private final Draft draft;
  private final Continuation continuation;
  private final Lease lease;
  private final Findings findings;
  private final ZoneId zone;
  private final Set<String> trunkFiles = new HashSet<>();
  private final Set<String> trunkFolders = new HashSet<>();

  Adoption(
      SourceTree source,
      Draft draft,
      Continuation continuation,
      Lease lease,
      Findings findings,
      ZoneId zone) {
    this.source = source;
    this.draft = draft;
    this.lease = lease;
    this.findings = findings;
    this.zone = zone;
    this.continuation = continuation;
    draft.trunk().forEach(entry -> place(entry.path()));
  }

  /** Takes an s-file as one part of a history. It is on the trunk if its location says so. */
  void adoptPart(SourceFile file, long history, int number, ProjectPath origin) throws IOException {
    adoptPart(file, ScannedSFile.of(file.content(), zone), history, number, origin);
  }

  private void adoptPart(
      SourceFile file, ScannedSFile scanned, long history, int number, ProjectPath origin)
      throws IOException {
    Optional<ProjectPath> trunkPath = TreeLayout.pathOf(file.location()).map(Adoption::exactPath);
    noteFlags(file, scanned.file());
    scanned.oddities().forEach(oddity -> findings.odd(file.location(), oddity));
    boolean executable = file.executable() || scanned.executable();
    boolean onTrunk = trunkPath.isPresent() && scanned.tip().isPresent() && place(trunkPath.get());
    if (onTrunk) {
      executable |= takeWorkingFile(trunkPath.get(), scanned);
      countKeywords(scanned.tipHasKeywords());
    } else if (trunkPath.isPresent()) {
      String cause =
          scanned.tip().isEmpty()
              ? "it has no live delta on the trunk"
              : "its file would clash with a folder or file of that name";
      findings.odd(file.location(), cause + ", so its history is in the attic and in no workspace");
    }
    Part part = new Part(history, number, origin, lease.stage(file.content()));
    draft.add(part);
    for (ScannedSFile.Revision revision : scanned.revisions()) {
      if (!draft.add(
          new Draft.Held(
              part,
              trunkPath.orElse(origin),
              onTrunk,
              executable ? Mode.EXECUTABLE : Mode.FILE,
              revision))) {
        findings.odd(
            file.location(),
            "an earlier s-file of its history has a "
                + revision.sid()
                + " too; only classic get reads this one");
      }
    }
  }

  private void noteFlags(SourceFile source, SFile file) {
    String defaultSid = file.flags().get('d');
    if (defaultSid != null) {
      findings.odd(
          source.location(),
          "its d flag makes classic get take "
              + defaultSid
              + ", but workspaces get the trunk's highest SID");
    }
    FileRules rules = FileRulebook.of(file);
    if (!rules.users().isEmpty()
        || !rules.lockedReleases().isEmpty()
        || rules.ceiling() != null
        || rules.requiresMrs()) {
      findings.count("a user list, locked releases or required MRs, which the server enforces");
    }
    if (!file.flags().getOrDefault('v', "").isBlank()) {
      findings.count("a program to validate MRs, which the server does not run");
    }
  }

  /** Deepest first, so that of a file and a folder with one name, the folder stays. */
  void adoptSFiles() throws IOException {
    List<SourceFile> sFiles =
        new ArrayList<>(source.takeAll(location -> TreeLayout.pathOf(location).isPresent()));
    sFiles.sort(Comparator.comparingInt(file -> -Folders.selfAndAbove(file.location()).size()));
    for (SourceFile file : sFiles) {
      try {
        ProjectPath path = exactPath(TreeLayout.pathOf(file.location()).orElseThrow());
        ScannedSFile scanned = ScannedSFile.of(file.content(), zone);
        if (!continuation.takeSFile(file, path, scanned)) {
          adoptPart(file, scanned, draft.newHistory(), 1, path);
        } else if (scanned.tip().isPresent()) {
          takeWorkingFile(path, scanned);
        }
      } catch (DamagedSFileException | ProblemException | InvalidValueException e) {
        String cause = String.valueOf(e.getMessage());
        keep(file, cause);
        findings.unreadable(file.location(), cause);
      }
    }
  }

  /** Such as p-files, which tell of edits that were open. */
  void keepTheRestOfSccsFolders() throws IOException {
    for (SourceFile file : source.takeAll(TreeLayout::isInSccsFolder)) {
      boolean openEdit = file.location().matches("(?s)(.*/)?SCCS/p\\.[^/]*");
      keepAsOdd(
          file,
          openEdit
              ? "it records an open edit (" + editorsIn(file) + "), which does not become a lock"
              : "it is in an SCCS folder but is not one of its s-files");
    }
  }

  private static String editorsIn(SourceFile pFile) throws IOException {
    try (InputStream in = Files.newInputStream(pFile.content())) {
      return new String(in.readNBytes(1024), UTF_8)
          .lines()
          .map(line -> line.strip().split("\\s+", -1))
          .filter(words -> words.length > 2)
          .map(words -> words[0] + " by " + words[2])
          .collect(Collectors.joining(", "));
    }
  }

  /** Starts a history for each file that is left, and returns how many. */
  int adoptPlainFiles(String user, Instant time, String comment) throws IOException {
    NewDelta first =
        new NewDelta(Sid.FIRST, user, LocalDateTime.ofInstant(time, ZoneOffset.UTC), comment);
    int count = 0;
    for (SourceFile file : source.takeAll(_ -> true)) {
      try {
        ProjectPath path = exactPath(file.location());
        if (continuation.takePlainFile(file, path)) {
          continue;
        }
        if (!place(path)) {
          throw Problem.Kind.CONFLICT.because(
              "a history has its name, or that of a folder above it");
        }
        if (looksLikeSFile(file)) {
          findings.odd(
              file.location(),
              "it looks like an s-file, but is in no SCCS folder, so it is a plain file");
        }
        startHistory(file, path, first, time);
        count++;
      } catch (ProblemException | InvalidValueException e) {
        String cause = String.valueOf(e.getMessage());
        keep(file, cause);
        findings.unreadable(file.location(), cause);
      }
    }
    return count;
  }

  private static boolean looksLikeSFile(SourceFile file) throws IOException {
    try (InputStream in = Files.newInputStream(file.content())) {
      return file.location().matches("(?s)(.*/)?s\\.[^/]+")
          && new String(in.readNBytes(2), ISO_8859_1).equals("\1h");
    }
  }

  private void startHistory(SourceFile file, ProjectPath path, NewDelta first, Instant time)
      throws IOException {
    Path sFile = lease.newScratchFile();
    String sha256 = Sha256.of(file.content());
    SFile.create(first, file.content(), sFile);
    Keywords.Detector keywords = new Keywords.Detector();
    Contents.extract(sFile, first.sid(), sha256, keywords);
    countKeywords(keywords.found() && !SFile.read(sFile).isEncoded());
    Part part = new Part(draft.newHistory(), 1, path, lease.stage(sFile));
    draft.add(part);
    var revision =
        new ScannedSFile.Revision(
            first.sid(),
            1,
            first.user(),
            time,
            first.comment(),
            sha256,
            Files.size(file.content()),
            Text.isText(file.content()));
    draft.add(new Draft.Held(part, path, true, file.mode(), revision));
    Files.delete(file.content());
  }

  /**
   * Returns whether it is executable. Its bytes are kept unless {@code get} could have made them.
   */
  private boolean takeWorkingFile(ProjectPath path, ScannedSFile history) throws IOException {
    SourceFile working = source.take(path.value()).orElse(null);
    if (working == null) {
      return false;
    }
    ScannedSFile.Revision tip = history.tip().orElseThrow();
    boolean expandedCopy =
        history.tipHasKeywords()
            && !working.writable()
            && Copies.isExpandedTip(history.file(), working.content());
    if (!expandedCopy && !Sha256.of(working.content()).equals(tip.sha256())) {
      keepAsOdd(
          working,
          "it differs from revision " + tip.sid() + " of its s-file, which is what workspaces get");
    }
    return working.executable();
  }

  private boolean place(ProjectPath path) {
    List<String> names = Folders.selfAndAbove(path.value());
    if (trunkFolders.contains(path.value()) || names.stream().anyMatch(trunkFiles::contains)) {
      return false;
    }
    trunkFiles.add(path.value());
    trunkFolders.addAll(names.subList(1, names.size()));
    return true;
  }

  private void keepAsOdd(SourceFile file, String cause) throws IOException {
    findings.odd(file.location(), cause + "; kept as " + keep(file, cause));
  }

  private String keep(SourceFile file, String cause) throws IOException {
    StoredObject object = lease.stage(file.content());
    String location = TreeLayout.keptInAttic(file.location());
    for (int copy = 2; !draft.keep(location, cause, object); copy++) {
      location = TreeLayout.keptInAttic(copy + "/" + file.location());
    }
    return location;
  }

  private void countKeywords(boolean found) {
    if (found) {
      findings.hasKeywords();
    }
  }

  /** Refuses a name such as {@code s...}, whose path would resolve to another. */
  static ProjectPath exactPath(String text) {
    ProjectPath path = new ProjectPath(text);
    if (!path.value().equals(text)) {
      throw Problem.Kind.INVALID.because("'" + text + "' cannot be a file's path");
    }
    return path;
  }
}
