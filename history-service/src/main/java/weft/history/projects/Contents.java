package weft.history.projects;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkException;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.history.objects.Lease;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.history.TreeLookup;
import weft.sccs.Fingerprint;
import weft.sccs.SFile;
import weft.sccs.Selection;
import weft.sccs.diff.Text;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;
import weft.sccs.keywords.KeywordValues;
import weft.sccs.keywords.Retrieval;
import weft.sccs.tree.Pointers;
import weft.sccs.tree.TreeLayout;
import weft.service.database.Database;
import weft.service.http.RequestMemory;
import weft.service.http.Spool;

/** Gets revisions out of their s-files, and checks each against its SHA-256. */
public final class Contents {
  private final Database database;

  private final FolderScope readable;

  public Contents(Database database) {
    this(database, FolderScope.ALL);
  }

  Contents(Database database, FolderScope readable) {
    this.readable = readable;
    this.database = database;
  }

  /** What {@code path} holds at that position, or that SID of its history. */
  public StoredRevision find(
      ProjectName project, ProjectPath path, @Nullable String at, @Nullable Sid sid) {
    return database.read(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project, readable);
          TreeEntry entry = tables.tree(tables.positions().resolve(at)).require(path);
          return tables
              .revision(
                  new RevisionId(entry.history(), Objects.requireNonNullElse(sid, entry.sid())))
              .orElseThrow(
                  () ->
                      Problem.Kind.NOT_FOUND.because(
                          path + " has no revision " + sid, ServerReason.NO_SUCH_REVISION));
        });
  }

  public List<StoredRevision> find(ProjectName project, List<RevisionId> ids) {
    return database.read(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project, readable);
          tables.head();
          return tables.requireRevisions(ids);
        });
  }

  /** In the order of the paths. */
  List<TreeEntry> find(ProjectName project, TreeLookup lookup) {
    return database.read(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project, readable);
          BranchTree tree = tables.tree(tables.positions().resolve(lookup.at()));
          return lookup.paths().stream().map(tree::require).toList();
        });
  }

  /** A scratch file that is an s-file of pointers with its contents in their place. */
  public Path expand(ProjectName project, SFile pointers, Lease lease) throws IOException {
    requireRoomToExpand(pointers, lease);
    Path target = lease.newScratchFile();
    Pointers.expand(
        pointers,
        content ->
            lease.openLarge(
                content.sha256(),
                rangeListOf(project, content.sha256())
                    .orElseThrow(
                        () ->
                            new ChunkException(
                                "the server has no range list for " + content.sha256()))),
        target);
    return target;
  }

  public static void requireRoomToExpand(SFile pointers, Lease lease) throws IOException {
    lease.requireRoom(
        "the plain s-file of a large file",
        Pointers.contentsOf(pointers).values().stream().mapToLong(Fingerprint::size).sum() * 7 / 5);
  }

  /** Empty unless the project has that content in chunks. */
  public Optional<String> rangeListOf(ProjectName project, String sha256) {
    return database.read(
        sql ->
            sql.select(
                    "select list_sha256 from large_content where project = ? and sha256 = ?",
                    project,
                    sha256)
                .mapTo(String.class)
                .findOne());
  }

  /** The revision's s-file, of which only the header has been read. */
  public static SFile header(StoredRevision revision, Lease lease) {
    try {
      return SFiles.read(lease.file(revision.part().object().sha256()));
    } catch (IOException e) {
      throw damaged(revision, e);
    }
  }

  /**
   * For an s-file that is to be copied: damage that keeps the SCCS checksum must not get a new,
   * good digest.
   */
  public static SFile checkedSFile(StoredRevision revision, Lease lease) {
    try {
      return SFiles.read(lease.checkedFile(revision.part().object().sha256()));
    } catch (IOException e) {
      throw damaged(revision, e);
    }
  }

  /** For a revision that is text, and so fits in memory. */
  public static Text text(StoredRevision revision, Lease lease) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream((int) revision.size());
    write(revision, lease, out);
    return new Text(out.toByteArray());
  }

  /** As classic {@code get} gives it, under the name that the file has now. */
  static void writeExpanded(TreeEntry entry, StoredRevision revision, Lease lease, OutputStream out)
      throws IOException {
    SFile file = header(revision, lease);
    if (file.isEncoded() || entry.mode() == Mode.SYMLINK) {
      write(revision, lease, out);
      return;
    }
    write(revision, lease, OutputStream.nullOutputStream());
    Selection selection =
        new Selection(
            file,
            file.revision(revision.sid()).orElseThrow(),
            List.of(),
            List.of(),
            LocalDateTime.MAX);
    String location =
        new String(("/" + TreeLayout.sFileOf(entry.path().value())).getBytes(UTF_8), ISO_8859_1);
    new Retrieval(
            selection,
            new KeywordValues(selection, location, LocalDateTime.now(ZoneOffset.UTC), ""),
            true,
            false,
            false,
            false)
        .writeTo(out);
  }

  /** What it wrote counts only if it returns. */
  public static void write(StoredRevision revision, Lease lease, OutputStream out)
      throws IOException {
    if (revision.rangeList() != null) {
      try (InputStream in = lease.openLarge(revision.sha256(), revision.rangeList())) {
        in.transferTo(out);
      } catch (ChunkException e) {
        throw damaged(revision, e);
      }
      return;
    }
    try {
      extract(
          lease.file(revision.part().object().sha256()), revision.sid(), revision.sha256(), out);
    } catch (DamagedSFileException | WrongContentException | NoSuchFileException e) {
      throw damaged(revision, e);
    }
  }

  /** Like {@link #write}, for a request that holds nothing else, to a client that may be slow. */
  static void send(StoredRevision revision, Lease lease, OutputStream out) throws IOException {
    Path sFile = lease.file(revision.part().object().sha256());
    if (revision.rangeList() != null
        || revision.part().object().size() <= SFiles.SMALL
        || !Files.exists(sFile)
        || SFiles.memoryFor(sFile) == 0) {
      write(revision, lease, out);
      return;
    }
    try (Spool content = Spool.of(spool -> write(revision, lease, spool))) {
      RequestMemory.release();
      content.read().transferTo(out);
    }
  }

  /** Extracts a revision, and throws unless its content has that digest. */
  public static void extract(Path sFile, Sid sid, String sha256, OutputStream out)
      throws IOException {
    SFile file = SFiles.read(sFile);
    MessageDigest digest = Sha256.newDigest();
    Optional<Delta> delta = file.revision(sid);
    if (delta.isPresent()) {
      file.extract(delta.get(), new DigestOutputStream(out, digest));
    }
    if (delta.isEmpty() || !Sha256.hex(digest).equals(sha256)) {
      throw new WrongContentException(sid);
    }
  }

  /** Throws unless the s-file gives that revision's content, or points to it. */
  public static void requireIn(Path sFile, Sid sid, String sha256) throws IOException {
    SFile file = SFiles.read(sFile);
    if (!Pointers.areIn(file)) {
      extract(sFile, sid, sha256, OutputStream.nullOutputStream());
    } else if (Pointers.read(file, file.revision(sid).stream().toList()).values().stream()
        .noneMatch(content -> content.sha256().equals(sha256))) {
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
        cause instanceof ChunkException
            ? "an audit names the damaged object, which an operator can put back from a disc"
            : "an operator can put back object "
                + revision.part().object().sha256()
                + " from a disc");
  }

  /** The s-file is well-formed, and yet its content is not what was checked in. */
  private static final class WrongContentException extends IOException {
    private static final long serialVersionUID = 1;

    WrongContentException(Sid sid) {
      super("revision " + sid + " does not match its SHA-256");
    }
  }
}
