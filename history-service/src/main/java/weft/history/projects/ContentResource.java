package weft.history.projects;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkException;
import weft.files.Sha256;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleWriter;
import weft.protocol.Payload;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.TreeLookup;
import weft.protocol.routes.ContentsApi;
import weft.sccs.SFile;
import weft.sccs.tree.Pointers;
import weft.service.http.CurrentRequest;
import weft.service.http.RequestMemory;
import weft.service.http.SpooledList;

/** The routes that stream revisions. */
@Path("/")
public class ContentResource implements ContentsApi {
  private static final int FETCHED_AT_ONCE = 256;

  private final ProjectReaders readers;
  private final ObjectStore objects;
  private final CurrentRequest current;

  ContentResource(ProjectReaders readers, ObjectStore objects, CurrentRequest current) {
    this.readers = readers;
    this.objects = objects;
    this.current = current;
  }

  /** Checks the content first, so that a client which checks nothing gets no wrong byte. */
  @Override
  public Payload content(
      ProjectName project, ProjectPath path, @Nullable String at, @Nullable Sid sid) {
    return Payload.writtenBy(
        out -> {
          try (Lease lease = objects.lease()) {
            StoredRevision revision = readers.of(project).contents().find(project, path, at, sid);
            Contents.write(revision, lease, OutputStream.nullOutputStream());
            RequestMemory.release();
            current.replyHasDigest(revision.sha256());
            Contents.send(revision, lease, out);
          }
        });
  }

  @Override
  public Payload sFile(
      ProjectName project, ProjectPath path, @Nullable String at, @Nullable Sid sid) {
    return Payload.writtenBy(
        out -> {
          try (Lease lease = objects.lease()) {
            StoredRevision revision = readers.of(project).contents().find(project, path, at, sid);
            String sha256 = revision.part().object().sha256();
            SFile stored = Contents.checkedSFile(revision, lease);
            var file = stored.file();
            if (Pointers.areIn(stored)) {
              try {
                file = readers.of(project).contents().expand(project, stored, lease);
              } catch (ChunkException e) {
                throw Contents.damaged(revision, e);
              }
              sha256 = Sha256.of(file);
            }
            RequestMemory.release();
            current.replyHasDigest(sha256);
            Files.copy(file, out);
          }
        });
  }

  @Override
  public Payload contents(ProjectName project, ContentRequest wanted) {
    return Payload.writtenBy(
        out -> {
          try (Lease lease = objects.lease();
              SpooledList<StoredRevision> revisions =
                  new SpooledList<>(
                      StoredRevision.class,
                      readers.of(project).contents().find(project, wanted.revisions()))) {
            release(wanted.revisions());
            BundleWriter bundle = new BundleWriter(out);
            List<StoredRevision> next = new ArrayList<>();
            revisions.forEach(
                revision -> {
                  next.add(revision);
                  if (next.size() == FETCHED_AT_ONCE) {
                    send(next, lease, bundle);
                    next.clear();
                  }
                });
            send(next, lease, bundle);
            bundle.finish();
          }
        });
  }

  @Override
  public Payload expanded(ProjectName project, TreeLookup wanted) {
    return Payload.writtenBy(
        out -> {
          try (Lease lease = objects.lease();
              SpooledList<TreeEntry> entries =
                  new SpooledList<>(
                      TreeEntry.class, readers.of(project).contents().find(project, wanted))) {
            release(wanted.paths());
            var spool = lease.newScratchFile();
            BundleWriter bundle = new BundleWriter(out);
            entries.forEach(
                entry -> {
                  StoredRevision revision =
                      readers
                          .of(project)
                          .contents()
                          .find(project, List.of(entry.revision()))
                          .getFirst();
                  if (revision.rangeList() != null) {
                    bundle.add(
                        revision.sha256(),
                        revision.size(),
                        false,
                        file -> Contents.write(revision, lease, file));
                    return;
                  }
                  try (OutputStream file = Files.newOutputStream(spool)) {
                    Contents.writeExpanded(entry, revision, lease, file);
                  }
                  RequestMemory.release();
                  bundle.add(Sha256.of(spool), spool);
                });
            bundle.finish();
          }
        });
  }

  private static void send(List<StoredRevision> revisions, Lease lease, BundleWriter bundle)
      throws IOException {
    if (lease.isRemote()) {
      lease.readAhead(revisions.stream().map(revision -> revision.part().object()).distinct());
    }
    for (StoredRevision revision : revisions) {
      bundle.add(
          revision.sha256(), revision.size(), false, file -> Contents.send(revision, lease, file));
    }
  }

  /** The framework holds the request until the reply has ended, which is at the client's pace. */
  private static void release(List<?> request) {
    request.clear();
    RequestMemory.release();
  }
}
