package weft.protocol.history;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.RefName;
import weft.model.Sid;

/**
 * One revision of a file, on any branch.
 *
 * @param parent the SID that it was made from
 * @param merged the SID that its changeset merged into it
 * @param part which s-file of the history's chain holds it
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
    long size) {}
