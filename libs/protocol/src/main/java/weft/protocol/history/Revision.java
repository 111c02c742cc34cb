package weft.protocol.history;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.protocol.EmptyIfAbsent;

/**
 * One revision of a file, on any branch.
 *
 * @param parent the SID that it was made from
 * @param merged the SID that its changeset merged into it
 * @param part which s-file of the history's chain holds it
 * @param placements the later changesets that gave it another name or branch, oldest first
 */
public record Revision(
    long history,
    Sid sid,
    @Nullable Sid parent,
    @Nullable Sid merged,
    int part,
    long changeset,
    RefName branch,
    String author,
    Instant time,
    String comment,
    List<String> mrs,
    String sha256,
    long size,
    @EmptyIfAbsent List<Placement> placements) {
  /**
   * A rename, or a merge that took the revision as it was.
   *
   * @param from the name before a rename
   */
  public record Placement(
      long changeset,
      RefName branch,
      String author,
      Instant time,
      String comment,
      Changeset.@Nullable Link link,
      ProjectPath path,
      @Nullable ProjectPath from) {}

  public Revision with(List<Placement> later) {
    return new Revision(
        history, sid, parent, merged, part, changeset, branch, author, time, comment, mrs, sha256,
        size, later);
  }
}
