package weft.history.checkin;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.chunks.RangeList;
import weft.history.large.LargeStore;
import weft.history.large.UploadProofs;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.history.projects.Part;
import weft.history.projects.ProjectReader;
import weft.history.projects.ProjectTables;
import weft.history.projects.SFiles;
import weft.history.projects.StoredRevision;
import weft.history.rules.FileRulebook;
import weft.history.rules.RuleCheck;
import weft.model.Mode;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.FolderScope;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.Checkin;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.diff.Text;
import weft.sccs.format.NewDelta;
import weft.sccs.tree.Pointers;
import weft.sccs.tree.TreeLayout;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** Writes the s-files that a check-in needs, by their rules. It changes nothing that is stored. */
final class DeltaWriter {

  /** It compares through a window. */
  private static final long MOST_MEMORY_FOR_A_DIFF = 24 << 20;

  private final Database database;
  private final Upload upload;
  private final Checkin checkin;
  private final Lease lease;
  private final LocalDateTime time;
  private final RuleCheck rules;

  DeltaWriter(Database database, Upload upload, Lease lease, Instant time) {
    this.database = database;
    this.upload = upload;
    this.lease = lease;
    this.time = LocalDateTime.ofInstant(time, ZoneOffset.UTC);
    checkin = upload.checkin();
    rules = read(tables -> new RuleCheck(tables, upload.user()));
  }

  /**
   * @param file what the s-file is to hold: the content, or a pointer to it
   * @param rangeList null unless the content is in chunks
   */
  private record Content(Path file, long size, @Nullable String rangeList) {
    Settings marked(Settings settings) {
      if (rangeList != null) {
        settings.describeFirst(Pointers.MARK);
      }
      return settings;
    }
  }

  void requireRemovable(Checkin.Removal removal) {
    rules.requireListed(
        removal.path(),
        Contents.header(read(tables -> tables.requireRevision(removal.base())), lease));
  }

  /** {@code old} is the entry that the file has on its branch now. */
  Woven weave(Checkin.NewContent file, @Nullable TreeEntry old) throws IOException {
    RevisionId startId = old == null ? file.origin() : old.revision();
    if (startId == null) {
      return startHistory(file);
    }
    Lineage lineage = new Lineage(read(tables -> tables.revisions(startId.history())));
    StoredRevision start =
        lineage
            .find(startId.sid())
            .orElseGet(() -> read(tables -> tables.requireRevision(startId)));
    RefName branch = checkin.branchOrTrunk();
    StoredRevision parent = lineage.parentOn(branch, start);
    SFile header = Contents.header(parent, lease);
    rules.requireListed(file.path(), header);
    boolean onlyPlaced = old == null || (file.from() != null && old.mode() == file.mode());
    if (onlyPlaced
        && parent.sha256().equals(file.sha256())
        && (parent.sid().isTrunk() || !branch.equals(RefName.TRUNK))) {
      if (file.mode() == Mode.SYMLINK) {
        contentOf(file, parent);
      }
      return new Woven(file, parent, new Woven.Stored());
    }
    Sid sid =
        branch.equals(RefName.TRUNK)
            ? lineage.nextOnTrunk(
                parent.sid(),
                RuleCheck.nextRelease(header, Math.max(parent.sid().release(), firstRelease())))
            : lineage.nextOn(branch, parent.sid());
    RuleCheck.requireOpen(file.path(), header, sid.release());
    RuleCheck.requireMrs(file.path(), header, checkin.mrs());
    Content content = contentOf(file, start);
    Path target = lease.newScratchFile();
    Part part = parent.part();
    boolean fits =
        content.rangeList == null
            ? !Pointers.areIn(header)
            : Pointers.areIn(header)
                && lineage.bytesIn(part) + content.size <= TreeLayout.FULL_LARGE_PART_BYTES;
    if (fits && extend(parent, sid, content.file, target)) {
      return finish(file, sid, content, target, part, new Woven.Replaces(part));
    }
    SFile.create(delta(sid), content.marked(FileRulebook.inherited(header)), content.file, target);
    return finish(
        file,
        sid,
        content,
        target,
        new Part(part.history(), lineage.nextPart(), part.origin(), part.object()),
        new Woven.NewPart());
  }

  Woven startHistory(Checkin.NewContent file) throws IOException {
    Sid sid = new Sid(firstRelease(), 1, 0, 0);
    Content content = contentOf(file, null);
    Path target = lease.newScratchFile();
    SFile.create(delta(sid), content.marked(Settings.empty()), content.file, target);
    return finish(
        file,
        sid,
        content,
        target,
        new Part(0, 1, file.path(), new StoredObject("", 0)),
        new Woven.NewHistory());
  }

  private Woven finish(
      Checkin.NewContent file, Sid sid, Content content, Path sFile, Part slot, Woven.Place place)
      throws IOException {
    // Success must mean that the revision comes back, whatever faults the weave code has.
    Text.Detector text = new Text.Detector();
    if (content.rangeList == null) {
      Contents.extract(sFile, sid, file.sha256(), text);
    } else {
      Contents.requireIn(sFile, sid, file.sha256());
    }
    Part part = new Part(slot.history(), slot.number(), slot.origin(), lease.stage(sFile));
    return new Woven(
        file,
        new StoredRevision(
            part,
            sid,
            file.sha256(),
            content.size,
            content.rangeList == null && text.isText(),
            content.rangeList),
        place);
  }

  /** False if the parent's s-file is full, or cannot hold this content. */
  private boolean extend(StoredRevision parent, Sid sid, Path content, Path target)
      throws IOException {
    if (parent.part().object().size() > TreeLayout.FULL_PART_BYTES) {
      return false;
    }
    SFile sFile = Contents.checkedSFile(parent, lease);
    if (!sFile.accepts(content)) {
      return false;
    }
    RequestMemory.use(
        SFiles.memoryFor(lease.file(parent.part().object().sha256()))
            + Math.min(
                MOST_MEMORY_FOR_A_DIFF,
                2 * ((parent.rangeList() == null ? parent.size() : 0) + Files.size(content))));
    sFile.addDelta(sFile.revision(parent.sid()).orElseThrow(), delta(sid), content, target);
    return true;
  }

  /**
   * What was sent, a large content that the project has, or the revision that the file starts from.
   */
  private Content contentOf(Checkin.NewContent file, @Nullable StoredRevision start)
      throws IOException {
    Path content = upload.contents().get(file.sha256());
    if (content == null) {
      Optional<String> known = new Contents(database).rangeListOf(upload.project(), file.sha256());
      if (known.isPresent() && file.mode() != Mode.SYMLINK && mayName(file.sha256())) {
        return pointerTo(file, known.get());
      }
      if (start == null || !start.sha256().equals(file.sha256())) {
        throw Problem.Kind.INVALID.because(
            "the content of " + file.path() + " was not sent",
            "add it to the tar stream, named by its SHA-256");
      }
      lease.requireRoom(file.path().value(), start.size());
      content = lease.newScratchFile();
      try (OutputStream out = Files.newOutputStream(content)) {
        Contents.write(start, lease, out);
      }
    }
    if (file.mode() == Mode.SYMLINK
        && (Files.size(content) == 0
            || Files.size(content) > Limits.LINK_BYTES
            || !Text.isText(content))) {
      throw Problem.Kind.INVALID.because(
          file.path()
              + " cannot be a symbolic link: its target must have 1 to "
              + Limits.LINK_BYTES
              + " bytes, and no NUL");
    }
    return LargeStore.takes(content)
        ? pointerTo(
            file,
            new LargeStore(database, upload.project(), lease)
                .add(content, file.sha256(), start == null ? null : start.sha256()))
        : new Content(content, Files.size(content), null);
  }

  /** To know a hidden content's digest must not be enough to get it. */
  private boolean mayName(String sha256) {
    FolderScope readable = upload.rights().readable();
    return readable.coversAll()
        || new UploadProofs(database, upload.project(), upload.user()).hasContent(sha256)
        || new ProjectReader(database, upload.project(), readable)
            .read(tables -> tables.hasLargeRevision(sha256));
  }

  private Content pointerTo(Checkin.NewContent file, String rangeList) throws IOException {
    try (RangeList list = lease.openRangeList(rangeList)) {
      return new Content(
          Files.write(
              lease.newScratchFile(), Pointers.text(new Fingerprint(file.sha256(), list.size()))),
          list.size(),
          rangeList);
    }
  }

  private NewDelta delta(Sid sid) {
    return new NewDelta(sid, upload.user(), time, checkin.comment(), checkin.mrs());
  }

  private int firstRelease() {
    return Objects.requireNonNullElse(checkin.release(), 1);
  }

  /** A connection for each query, since weaving can take minutes. */
  private <T> T read(Function<ProjectTables, T> query) {
    return database.read(sql -> query.apply(new ProjectTables(sql, upload.project())));
  }
}
