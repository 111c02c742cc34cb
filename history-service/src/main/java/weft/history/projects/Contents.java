package weft.history.projects;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.history.objects.Lease;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.RevisionId;
import weft.protocol.history.TreeEntry;
import weft.sccs.DamagedSFileException;
import weft.sccs.Delta;
import weft.sccs.SFile;
import weft.sccs.Sid;
import weft.service.database.Database;

/** Gets revisions out of their s-files, and checks each against its SHA-256. */
@Singleton
public final class Contents {
  private final Database database;

  public Contents(Database database) {
    this.database = database;
  }

  /** The tip of {@code path}, or that SID of its history. */
  public StoredRevision find(ProjectName project, ProjectPath path, @Nullable String sid) {
    return database.read(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project);
          TreeEntry entry =
              tables
                  .entry(path)
                  .orElseThrow(
                      () ->
                          Problem.Kind.NOT_FOUND.because(
                              path + " is not a file of " + project,
                              "check the path; a new file needs `weft add` and a check-in"));
          return tables
              .revision(entry.history(), Objects.requireNonNullElse(sid, entry.sid()))
              .orElseThrow(
                  () ->
                      Problem.Kind.NOT_FOUND.because(
                          path + " has no revision " + sid,
                          "`weft log` on the file lists its SIDs"));
        });
  }

  public List<StoredRevision> find(ProjectName project, List<RevisionId> ids) {
    return database.read(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project);
          tables.head();
          return ids.stream()
              .map(
                  id ->
                      tables
                          .revision(id.history(), id.sid())
                          .orElseThrow(
                              () ->
                                  Problem.Kind.NOT_FOUND.because(
                                      "history "
                                          + id.history()
                                          + " of "
                                          + project
                                          + " has no revision "
                                          + id.sid())))
              .toList();
        });
  }

  /** What it wrote counts only if it returns. */
  public static void write(StoredRevision revision, Lease lease, OutputStream out)
      throws IOException {
    try {
      extract(
          lease.file(revision.part().object().sha256()), revision.sid(), revision.sha256(), out);
    } catch (DamagedSFileException | WrongContentException | NoSuchFileException e) {
      throw damaged(revision, e);
    }
  }

  /** Extracts a revision, and throws unless its content has that digest. */
  public static void extract(Path sFile, Sid sid, String sha256, OutputStream out)
      throws IOException {
    SFile file = SFile.read(sFile);
    MessageDigest digest = Sha256.newDigest();
    Optional<Delta> delta = file.revision(sid);
    if (delta.isPresent()) {
      file.extract(delta.get(), new DigestOutputStream(out, digest));
    }
    if (delta.isEmpty() || !Sha256.hex(digest).equals(sha256)) {
      throw new WrongContentException(sid);
    }
  }

  public static ProblemException damaged(StoredRevision revision, IOException cause) {
    return Problem.Kind.INTERNAL.because(
        "the server's history of "
            + revision.part().origin()
            + " is damaged at "
            + revision.sid()
            + ": "
            + IoErrors.describe(cause),
        "an operator can put back object " + revision.part().object().sha256() + " from a disc");
  }

  /** The s-file is well-formed, and yet its content is not what was checked in. */
  private static final class WrongContentException extends IOException {
    private static final long serialVersionUID = 1;

    WrongContentException(Sid sid) {
      super("revision " + sid + " does not match its SHA-256");
    }
  }
}
