package weft.protocol.operations;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.Texts;

/**
 * What a purge has done, or would do.
 *
 * @param changeset that records it; null if it was only tried
 * @param lines how many lines the revisions brought in, which their predecessors lack
 * @param sharing the other revisions of the file that hold any of those lines
 * @param copies the other revisions, and the stashes, with exactly the same content
 */
public record Purge(
    ProjectPath path,
    List<Sid> sids,
    @Nullable Long changeset,
    int lines,
    List<Sharing> sharing,
    List<String> copies) {
  /** {@code at} is where the file has that path. By default, any file that ever had it will do. */
  public record Request(ProjectPath path, @Nullable String at, List<Sid> sids, String reason) {
    public Request {
      Texts.require("the reason for a purge", reason, 1000);
      if (reason.isBlank() || sids.isEmpty() || sids.size() > Limits.PAGE) {
        throw Problem.Kind.INVALID.because("a purge needs a reason, and from 1 to 1,000 revisions");
      }
    }
  }

  /** {@code lines} of them are in that revision. */
  public record Sharing(Sid sid, int lines) {}

  /**
   * A purge on record.
   *
   * @param since the first changeset that had the content
   * @param swept the server's own store has none of it left
   * @param backups those that have it, and whose end is not on record
   */
  public record Done(
      ProjectName project,
      long changeset,
      long since,
      String author,
      Instant time,
      String reason,
      List<String> revisions,
      boolean swept,
      List<String> backups) {}
}
