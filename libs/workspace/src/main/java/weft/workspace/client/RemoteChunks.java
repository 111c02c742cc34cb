package weft.workspace.client;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.chunks.Chunk;
import weft.chunks.ChunkDigest;
import weft.chunks.ChunkReceiver;
import weft.chunks.ChunkSender;
import weft.chunks.Scan;
import weft.client.HistoryClient;
import weft.model.ProjectName;
import weft.model.RevisionId;
import weft.protocol.Payload;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.history.FrameRequest;

/** One project's chunks on a server. Every call may throw a {@link ProblemException}. */
public final class RemoteChunks {
  private final HistoryClient history;
  private final ProjectName project;

  RemoteChunks(HistoryClient history, ProjectName project) {
    this.history = history;
    this.project = project;
  }

  /** {@code like} is the SHA-256 of the revision that the new content was made from, if any. */
  public ChunkSender.Store store(@Nullable String like) {
    return new ChunkSender.Store() {
      @Override
      public List<Integer> missing(List<ChunkDigest> digests) {
        return history.missingChunks(project, Payload.of(ChunkDigest.join(digests)));
      }

      @Override
      public void add(byte[] pack) {
        history.addPack(project, Payload.of(pack));
      }

      @Override
      public boolean assemble(Scan content) {
        try {
          history.addLargeContent(
              project, content.sha256(), content.size(), like, Payload.of(content.digests()));
          return true;
        } catch (ProblemException e) {
          if (e.problem().is(ServerReason.CHUNKS_MISSING)) {
            return false;
          }
          throw e;
        }
      }
    };
  }

  /** Empty if the revision is not stored in chunks. */
  public List<Chunk> of(RevisionId revision) throws IOException {
    try (InputStream in =
        RemoteProject.body(history.chunks(project, revision.history(), revision.sid()))) {
      return Chunk.readAll(in);
    }
  }

  public ChunkReceiver.Source sourceOf(RevisionId revision) {
    return spans -> RemoteProject.body(history.frames(project, new FrameRequest(revision, spans)));
  }
}
