package weft.workspace.client;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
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
import weft.protocol.Problem;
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
      public void add(ByteArrayOutputStream pack) {
        history.addPack(project, Payload.of(pack));
      }

      @Override
      public Optional<String> assemble(Scan content) {
        try {
          return Optional.of(
              history
                  .addLargeContent(project, content.size(), like, Payload.of(content.digests()))
                  .sha256());
        } catch (ProblemException e) {
          if (e.problem().is(ServerReason.CHUNKS_MISSING)) {
            return Optional.empty();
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

  /**
   * The same, but also empty if the revision is damaged. That must not stop work on a later one.
   */
  public List<Chunk> ofEarlier(RevisionId revision) throws IOException {
    try {
      return of(revision);
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.INTERNAL)) {
        return List.of();
      }
      throw e;
    }
  }

  public ChunkReceiver.Source sourceOf(RevisionId revision) {
    return spans -> RemoteProject.body(history.frames(project, new FrameRequest(revision, spans)));
  }
}
