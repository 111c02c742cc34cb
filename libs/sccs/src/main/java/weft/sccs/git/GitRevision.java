package weft.sccs.git;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.Sid;

/**
 * A live delta whose content is in the stream.
 *
 * @param key tells histories apart, and is the same for all s-files of one
 * @param blob its content's mark, which also rises with each delta of a history
 * @param parent the blob of the delta that it was made from, or 0
 */
record GitRevision(
    String key,
    String path,
    Mode mode,
    Sid sid,
    String user,
    Instant time,
    ZoneOffset offset,
    String comment,
    List<String> mrs,
    int blob,
    int parent) {
  /** As a log has it: the file may have moved or changed its mode since. */
  GitRevision as(Changeset.Change change) {
    return new GitRevision(
        key,
        Commits.bytes(change.entry().path().value()),
        change.entry().mode(),
        sid,
        user,
        time,
        ZoneOffset.UTC,
        comment,
        mrs,
        blob,
        parent);
  }
}
