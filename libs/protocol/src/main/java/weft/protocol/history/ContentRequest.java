package weft.protocol.history;

import java.util.List;
import weft.model.RevisionId;
import weft.protocol.Texts;

/**
 * {@code POST P/contents} answers a bundle with one file for each revision, in this order, named by
 * its SHA-256. For one file, {@code GET P/content?path=PATH&at=AT&sid=SID} answers its bytes, and
 * {@code GET P/sfile} with the same parameters the s-file that holds them.
 */
public record ContentRequest(List<RevisionId> revisions) {
  public ContentRequest {
    Texts.requireFiles(revisions);
  }
}
