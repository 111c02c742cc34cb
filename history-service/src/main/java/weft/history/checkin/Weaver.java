package weft.history.checkin;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.StoredRevision;
import weft.protocol.history.Checkin;
import weft.protocol.history.RevisionId;
import weft.sccs.NewDelta;
import weft.sccs.SFile;
import weft.sccs.Sid;

/** Writes the s-files that a check-in needs. It changes nothing that is stored. */
final class Weaver {
  /** Past this, a history goes on in a new s-file, so that a check-in never rewrites much. */
  static final long FULL_PART_BYTES = 64L << 20;

  private final Upload upload;
  private final Lease lease;
  private final LocalDateTime time;

  Weaver(Upload upload, Lease lease, Instant time) {
    this.upload = upload;
    this.lease = lease;
    this.time = LocalDateTime.ofInstant(time, ZoneOffset.UTC);
  }

  /** A file's base revision, and what its successor may be called. */
  record Base(StoredRevision revision, Sid next, int lastPart) {
    static Base find(ProjectTables tables, RevisionId id) {
      StoredRevision revision = tables.revision(id.history(), id.sid()).orElseThrow();
      Sid next = revision.sid().next();
      while (tables.revision(id.history(), next.toString()).isPresent()) {
        next = next.next();
      }
      return new Base(revision, next, tables.lastPart(id.history()));
    }
  }

  Woven weave(Checkin.NewContent file, @Nullable Base base) throws IOException {
    Path content = upload.contentOf(file);
    Path target = lease.newScratchFile();
    Sid sid = base == null ? Sid.FIRST : base.next();
    NewDelta delta = new NewDelta(sid, upload.user(), time, upload.checkin().comment());
    boolean extended = base != null && extend(base.revision(), delta, content, target);
    if (!extended) {
      SFile.create(delta, content, target);
    }
    // Success must mean that the revision comes back, whatever faults the weave code has.
    Contents.extract(target, sid, file.sha256(), OutputStream.nullOutputStream());
    StoredObject object = lease.stage(target);
    Woven.Place place;
    if (base == null) {
      place = new Woven.NewHistory();
    } else {
      Part old = base.revision().part();
      place =
          extended
              ? new Woven.Replaces(old)
              : new Woven.NewPart(
                  new Part(old.history(), base.lastPart() + 1, old.origin(), object));
    }
    return new Woven(file, sid, Files.size(content), object, place);
  }

  /** False if the base's s-file is full, or cannot hold this content. */
  private boolean extend(StoredRevision base, NewDelta delta, Path content, Path target)
      throws IOException {
    StoredObject old = base.part().object();
    if (old.size() > FULL_PART_BYTES) {
      return false;
    }
    SFile sFile;
    try {
      // Damage that keeps the SCCS checksum must not be copied under a new, good digest.
      sFile = SFile.read(lease.checkedFile(old.sha256()));
    } catch (IOException e) {
      throw Contents.damaged(base, e);
    }
    if (!sFile.accepts(content)) {
      return false;
    }
    sFile.addDelta(sFile.revision(base.sid()).orElseThrow(), delta, content, target);
    return true;
  }
}
