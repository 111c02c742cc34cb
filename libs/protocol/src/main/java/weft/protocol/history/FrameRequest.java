package weft.protocol.history;

import java.util.List;
import weft.chunks.ChunkReceiver;
import weft.chunks.Span;
import weft.model.RevisionId;
import weft.protocol.Problem;

/**
 * The spans to fetch of a revision that is stored in chunks. They are in order, and do not overlap.
 */
public record FrameRequest(RevisionId revision, List<Span> spans) {
  public FrameRequest {
    if (spans.size() > ChunkReceiver.SPANS_AT_ONCE) {
      throw Problem.Kind.TOO_LARGE.because(
          "a request can have 1,000 spans", "ask for fewer at once");
    }
    long end = 0;
    for (Span span : spans) {
      if (span.offset() < end || span.length() < 1 || span.end() < 0) {
        throw Problem.Kind.INVALID.because(
            "the spans must be in order, and neither overlap nor be empty");
      }
      end = span.end();
    }
  }
}
