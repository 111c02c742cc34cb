package weft.history.large;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.ws.rs.Path;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import weft.chunks.Chunk;
import weft.chunks.ChunkDigest;
import weft.chunks.ChunkException;
import weft.chunks.ChunkSender;
import weft.chunks.StoredChunks;
import weft.files.Parallel;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.Contents;
import weft.history.projects.ProjectReaders;
import weft.history.projects.ProjectTables;
import weft.history.projects.StoredRevision;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.FrameRequest;
import weft.protocol.history.StoredContent;
import weft.protocol.routes.ChunksApi;
import weft.sccs.tree.TreeLayout;
import weft.service.database.Database;
import weft.service.http.CurrentRequest;
import weft.service.http.RequestMemory;

/** The routes that take and give chunks. */
@Path("/")
public class ChunkResource implements ChunksApi {

  private final Database database;
  private final ObjectStore objects;
  private final ProjectReaders readers;
  private final Supplier<String> user;

  @Inject
  ChunkResource(
      Database database, ObjectStore objects, ProjectReaders readers, CurrentRequest current) {
    this(database, objects, readers, current::user);
  }

  public ChunkResource(
      Database database, ObjectStore objects, ProjectReaders readers, Supplier<String> user) {
    this.database = database;
    this.objects = objects;
    this.readers = readers;
    this.user = user;
  }

  private interface Work<T> {
    T run(LargeStore store, Lease lease) throws IOException;
  }

  @Override
  public List<Integer> missingChunks(ProjectName project, Payload digests) throws IOException {
    return upload(
        project,
        "the question",
        (store, _) -> {
          List<ChunkDigest> asked =
              ChunkDigest.readSome(digests.stream(), ChunkSender.DIGESTS_AT_ONCE + 1);
          if (asked.size() > ChunkSender.DIGESTS_AT_ONCE) {
            throw Problem.Kind.TOO_LARGE.because(
                "a question can name 16,384 chunks", "ask for fewer at once");
          }
          return store.missing(asked);
        });
  }

  @Override
  public void addPack(ProjectName project, Payload pack) throws IOException {
    upload(
        project,
        "the pack",
        (store, _) -> {
          store.addPack(pack.stream());
          return true;
        });
  }

  @Override
  public StoredContent addLargeContent(
      ProjectName project, long size, @Nullable String like, Payload digests) throws IOException {
    if (size < 0) {
      throw Problem.Kind.INVALID.because("size is a number of bytes");
    }
    Limits.requireSize("the content", size);
    return upload(
        project,
        "the content",
        (store, lease) -> {
          var file = lease.newScratchFile();
          Files.copy(digests.stream(), file);
          RequestMemory.use(RequestMemory.SLOW_QUERY);
          String earlier =
              like != null && readers.of(project).read(tables -> tables.hasLargeRevision(like))
                  ? like
                  : null;
          if (earlier != null) {
            store.prove(earlier);
          }
          return store
              .assemble(size, file, readers.of(project).readable().coversAll() ? like : earlier)
              .map(StoredContent::new)
              .orElseThrow(
                  () ->
                      Problem.Kind.CONFLICT.because(
                          "the project lacks some of the content's chunks",
                          ServerReason.CHUNKS_MISSING));
        });
  }

  private <T> T upload(ProjectName project, String what, Work<T> work) throws IOException {
    new ChunkTables(database, project).requireProjectOrImport();
    try (Lease lease = objects.lease()) {
      return work.run(
          new LargeStore(
              database,
              project,
              lease,
              readers.of(project).readable().coversAll()
                  ? null
                  : new UploadProofs(database, project, user.get())),
          lease);
    } catch (ChunkException e) {
      throw Problem.Kind.INVALID.because(
          what + " is refused: " + e.getMessage(),
          "if its file changed while it was sent, check in again");
    }
  }

  @Override
  public Payload chunks(ProjectName project, long history, Sid sid) {
    return Payload.writtenBy(
        out ->
            read(
                project,
                new RevisionId(history, sid),
                chunks -> {
                  for (Chunk chunk; (chunk = chunks.next()) != null; ) {
                    out.write(chunk.entry());
                  }
                }));
  }

  @Override
  public Payload frames(ProjectName project, FrameRequest wanted) {
    return Payload.writtenBy(
        out -> {
          if (!read(project, wanted.revision(), chunks -> chunks.send(wanted.spans(), out))) {
            throw Problem.Kind.INVALID.because(
                "that revision is not stored in chunks", "fetch its content whole");
          }
        });
  }

  /** False if the revision is not stored in chunks. */
  private boolean read(ProjectName project, RevisionId id, Parallel.Task<StoredChunks> reader)
      throws IOException {
    try (Lease lease = objects.lease()) {
      StoredRevision revision =
          readers.of(project).contents().find(project, List.of(id)).getFirst();
      if (revision.rangeList() == null) {
        return false;
      }
      try (StoredChunks chunks =
          new StoredChunks(
              lease.openRangeList(revision.rangeList()),
              new ChunkTables(database, project).packs(lease))) {
        reader.run(chunks);
        return true;
      } catch (ChunkException e) {
        throw Contents.damaged(revision, e);
      }
    }
  }

  @Override
  public List<String> largeLocations(ProjectName project, ProjectPath path) {
    database.read(sql -> new ProjectTables(sql, project).head());
    return database.read(
        sql ->
            sql.select(
                    "select l.content, l.pack from revision r join large_pack l on l.project = r.project and l.content = r.sha256 where r.project = ? and r.is_large and r.history in (select history from entry where project = ? and branch = ? and path = ?)",
                    project,
                    project,
                    RefName.TRUNK,
                    path.value().getBytes(UTF_8))
                .map(
                    (row, _) ->
                        List.of(
                            TreeLayout.RANGE_LISTS + row.getString("content"),
                            TreeLayout.PACKS + row.getString("pack")))
                .withStream(rows -> rows.flatMap(List::stream).distinct().toList()));
  }
}
