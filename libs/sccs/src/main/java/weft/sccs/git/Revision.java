package weft.sccs.git;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import weft.sccs.Sid;

/**
 * A live delta whose content is in the stream.
 *
 * @param key tells histories apart, and is the same for all s-files of one
 * @param blob its content's mark, which also rises with each delta of a history
 * @param parent the blob of the delta that it was made from, or 0
 */
record Revision(
    String key,
    String path,
    boolean executable,
    Sid sid,
    String user,
    Instant time,
    ZoneOffset offset,
    String comment,
    List<String> mrs,
    int blob,
    int parent) {}
