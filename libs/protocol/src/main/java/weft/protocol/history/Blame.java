package weft.protocol.history;

import java.util.List;
import weft.model.RevisionId;
import weft.model.Sid;

/** Which revision brought each line of a text. The runs cover the content's lines in order. */
public record Blame(RevisionId revision, List<Run> runs, List<Revision> revisions) {
  /** Adjacent lines from one of the {@code revisions}. */
  public record Run(Sid sid, int lines) {}
}
