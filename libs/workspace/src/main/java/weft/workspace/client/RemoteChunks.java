package weft.workspace.client;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import weft.chunks.ChunkDigest;
import weft.chunks.ChunkReceiver;
import weft.chunks.ChunkSender;
import weft.chunks.Frame;
import weft.chunks.Scan;
import weft.client.HistoryClient;
import weft.model.ProjectName;
import weft.model.RevisionId;
import weft.protocol.Payload;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.history.FrameRequest;

/** One project's chunks on a server. Every call may throw a {@link ProblemException}. */
public final class RemoteChunks implements ChunkSender.Store {
  private final HistoryClient history;
  private final ProjectName project;

  RemoteChunks(HistoryClient history, ProjectName project) {
    this.history = history;
    this.project = project;
  }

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
          project, content.sha256(), content.size(), Payload.of(content.digests()));
      return true;
    } catch (ProblemException e) {
      if (e.problem().is(ServerReason.CHUNKS_MISSING)) {
        return false;
      }
      throw e;
    }
  }

  /** Empty if the revision is not stored in chunks. */
  public List<Frame> framesOf(RevisionId revision) throws IOException {
    try (InputStream in =
        new BufferedInputStream(
            RemoteProject.body(history.chunks(project, revision.history(), revision.sid())))) {
      return Frame.readAll(in, 0);
    }
  }

  public ChunkReceiver.Source sourceOf(RevisionId revision) {
    return spans -> RemoteProject.body(history.frames(project, new FrameRequest(revision, spans)));
  }
}
