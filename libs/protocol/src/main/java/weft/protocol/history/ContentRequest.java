package weft.protocol.history;

import java.util.List;
import weft.model.RevisionId;
import weft.protocol.Texts;

/** The revisions to fetch, in the order in which they are to come. */
public record ContentRequest(List<RevisionId> revisions) {
  public ContentRequest {
    Texts.requireFiles(revisions);
  }
}
