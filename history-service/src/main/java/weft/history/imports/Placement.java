package weft.history.imports;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkException;
import weft.history.objects.StoredObject;
import weft.history.projects.Folders;
import weft.history.projects.Part;
import weft.history.rules.FileRulebook;
import weft.model.Changeset;
import weft.model.InvalidValueException;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.protocol.history.FileRules;
import weft.sccs.SFile;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.local.Copies;
import weft.sccs.tree.TreeLayout;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/** Finds each received file its place in a {@link Draft}: a history, or the attic. */
final class Placement {
  private final SourceTree source;
  private final SentChunks chunks;
  private final Draft draft;
  private final Continuation continuation;
  private final Findings findings;
  private final ZoneId zone;
  private final Scratch scratch;

  /** The trunk's names, and whether each is a folder's. */
  private final ScratchMap<Boolean> names;

  private String lastFolder = "";

  Placement(
      SourceTree source,
      SentChunks chunks,
      Draft draft,
      Continuation continuation,
      Findings findings,
      ZoneId zone,
      Scratch scratch) {
    this.source = source;
    this.chunks = chunks;
    this.draft = draft;
    this.continuation = continuation;
    this.findings = findings;
    this.zone = zone;
    this.scratch = scratch;
    names = scratch.map(Boolean.class);
  }

  /** False if the trunk has that name already, or a file in place of one of its folders. */
  boolean reserve(ProjectPath path) {
    String folder = path.value().substring(0, Math.max(0, path.value().lastIndexOf('/')));
    List<String> above = folder.equals(lastFolder) ? List.of() : Folders.selfAndAbove(folder);
    if (above.stream().anyMatch(name -> Boolean.FALSE.equals(names.get(name)))
        || !names.add(path.value(), false)) {
      return false;
    }
    above.forEach(name -> names.add(name, true));
    lastFolder = folder;
    return true;
  }

  /** Takes an s-file as one part of a history. It is on the trunk if its location says so. */
  void takePart(SourceFile file, long history, int number, ProjectPath origin) throws IOException {
    source.content(
        file,
        content -> {
          ScannedSFile scanned = scan(content);
          if (file.isWoven() || !continuation.takePart(file, history, scanned)) {
            takePart(file, scanned, history, number, origin);
          }
          return file;
        });
  }

  /** Takes all that is in SCCS folders. */
  void takeSFiles() throws IOException {
    ScratchMap<String> deepestFirst = scratch.map(String.class);
    List<String> others = scratch.list(String.class);
    for (SourceFile file : Sequences.filter(source.remaining(), file -> !file.isWoven())) {
      String location = file.location();
      if (TreeLayout.pathOf(location).isPresent()) {
        // Of a file and a folder with one name, the folder stays.
        deepestFirst.put(Keys.of(-Folders.selfAndAbove(location).size(), location), location);
      } else {
        others.add(location);
      }
    }
    source.forEach(
        deepestFirst,
        location -> location,
        location -> takeSFile(source.take(location).orElseThrow()));
    for (String location : others) {
      SourceFile file = source.take(location).orElseThrow();
      if (!chunks.hasTaken(location)) {
        keepOther(file);
      }
    }
  }

  /** Starts a history for each file that is left, all in one changeset. Returns how many. */
  int takePlainFiles(String user, Instant time) throws IOException {
    List<Draft.NewChangeset> begun = new ArrayList<>();
    int before = draft.revisions();
    source.forEachRemaining(
        (file, early) -> {
          ProjectPath path = placeOf(file);
          if (path != null) {
            if (begun.isEmpty()) {
              begun.add(
                  draft.begin(
                      new Changeset.Heading(
                          RefName.TRUNK, user, time, ImportUpload.PLAIN_COMMENT, null)));
            }
            Draft.Held first =
                startHistory(file, early == null ? source.examine(file) : early, path, user, time);
            begun
                .getFirst()
                .add(
                    new Changeset.Change(
                        Changeset.Kind.ADD, first.stored().at(path, first.mode()), null),
                    first);
          }
        });
    begun.forEach(Draft.NewChangeset::end);
    return draft.revisions() - before;
  }

  private ScannedSFile scan(Path sFile) throws IOException {
    ScannedSFile scanned = ScannedSFile.of(sFile, zone, chunks);
    findings.checked(scanned.revisions().size());
    return scanned;
  }

  private void takeSFile(SourceFile file) throws IOException {
    try {
      ProjectPath path = ProjectPath.exactly(TreeLayout.pathOf(file.location()).orElseThrow());
      source.content(
          file,
          content -> {
            ScannedSFile scanned = scan(content);
            if (!continuation.takeSFile(file, path, scanned)) {
              takePart(file, scanned, draft.newHistory(), 1, path);
            } else if (scanned.tip().isPresent()) {
              takeWorkingFile(path, scanned);
            }
            return file;
          });
    } catch (DamagedSFileException | ChunkException | InvalidValueException e) {
      keepAsUnreadable(file, String.valueOf(e.getMessage()));
    }
  }

  private void takePart(
      SourceFile file, ScannedSFile scanned, long history, int number, ProjectPath origin)
      throws IOException {
    Optional<ProjectPath> trunkPath = TreeLayout.pathOf(file.location()).map(ProjectPath::exactly);
    noteFlags(file, scanned.file());
    scanned.oddities().forEach(oddity -> findings.odd(file.location(), oddity));
    boolean executable = file.executable() || scanned.executable();
    boolean onTrunk =
        trunkPath.isPresent() && scanned.tip().isPresent() && reserve(trunkPath.get());
    if (onTrunk) {
      executable |= takeWorkingFile(trunkPath.get(), scanned);
      findings.keywords(scanned.tipHasKeywords());
    } else if (trunkPath.isPresent()) {
      String cause =
          scanned.tip().isEmpty()
              ? "it has no live delta on the trunk"
              : "its file would clash with a folder or file of that name";
      findings.odd(file.location(), cause + ", so its history is in the attic and in no workspace");
    }
    Part part =
        new Part(history, number, origin, file.isWoven() ? source.asSent(file) : file.object());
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

  private void noteFlags(SourceFile sent, SFile file) {
    String defaultSid = file.flags().get('d');
    if (defaultSid != null) {
      findings.odd(
          sent.location(),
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

  /**
   * Returns whether it is executable. Its bytes are kept unless {@code get} could have made them.
   */
  private boolean takeWorkingFile(ProjectPath path, ScannedSFile history) throws IOException {
    SourceFile working = source.take(path.value()).orElse(null);
    if (working == null) {
      return false;
    }
    ScannedSFile.Revision tip = history.tip().orElseThrow();
    if (!working.sha256().equals(tip.sha256())
        && !(history.tipHasKeywords()
            && !working.sent().writable()
            && source.content(working, content -> Copies.isExpandedTip(history.file(), content)))) {
      keepAsOdd(
          working,
          "it differs from revision " + tip.sid() + " of its s-file, which is what workspaces get");
    }
    return working.executable();
  }

  /** Such as a p-file, which tells of edits that were open. */
  private void keepOther(SourceFile file) throws IOException {
    keepAsOdd(
        file,
        file.location().matches("(?s)(.*/)?SCCS/p\\.[^/]*")
            ? "it records an open edit (" + editorsIn(file) + "), which does not become a lock"
            : "it is in an SCCS folder but is not one of its s-files");
  }

  private String editorsIn(SourceFile pFile) throws IOException {
    return new String(start(pFile, 1024), UTF_8)
        .lines()
        .map(line -> line.strip().split("\\s+", -1))
        .filter(words -> words.length > 2)
        .map(words -> words[0] + " by " + words[2])
        .collect(Collectors.joining(", "));
  }

  /** Null if the plain file starts no history. */
  private @Nullable ProjectPath placeOf(SourceFile file) throws IOException {
    ProjectPath path;
    try {
      path = new ProjectPath(file.location());
    } catch (InvalidValueException e) {
      keepAsUnreadable(file, String.valueOf(e.getMessage()));
      return null;
    }
    if (continuation.takePlainFile(file, path)) {
      return null;
    } else if (!reserve(path)) {
      keepAsUnreadable(file, "a history has its name, or that of a folder above it");
      return null;
    } else if (file.location().startsWith("s.", file.location().lastIndexOf('/') + 1)
        && new String(start(file, 2), ISO_8859_1).equals("\1h")) {
      findings.odd(
          file.location(),
          "it looks like an s-file, but is in no SCCS folder, so it is a plain file");
    }
    return path;
  }

  /** Its s-file was made as it arrived. Here the revision is read back from the store. */
  private Draft.Held startHistory(
      SourceFile file, SourceTree.Examined content, ProjectPath path, String user, Instant time) {
    findings.keywords(content.keywords());
    findings.checked(1);
    Part part = new Part(draft.newHistory(), 1, path, file.object());
    draft.add(part);
    var revision =
        new ScannedSFile.Revision(
            Sid.FIRST,
            1,
            user,
            time,
            ImportUpload.PLAIN_COMMENT,
            file.sha256(),
            file.size(),
            content.text(),
            content.rangeList());
    Draft.Held first = new Draft.Held(part, path, true, file.sent().mode(), revision);
    draft.add(first);
    return first;
  }

  private byte[] start(SourceFile file, int length) throws IOException {
    return source.content(
        file,
        content -> {
          try (InputStream in = Files.newInputStream(content)) {
            return in.readNBytes(length);
          }
        });
  }

  private void keepAsUnreadable(SourceFile file, String cause) throws IOException {
    keep(file, cause);
    findings.unreadable(file.location(), cause);
  }

  private void keepAsOdd(SourceFile file, String cause) throws IOException {
    findings.odd(file.location(), cause + "; kept as " + keep(file, cause));
  }

  private String keep(SourceFile file, String cause) throws IOException {
    StoredObject object = source.asSent(file);
    String location = TreeLayout.keptInAttic(file.location());
    for (int copy = 2; !draft.keep(location, cause, object); copy++) {
      location = TreeLayout.keptInAttic(copy + "/" + file.location());
    }
    return location;
  }
}
