package weft.protocol.history;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.protocol.RefName;

/**
 * One revision of a file, on any branch. {@code GET
 * P/revisions?path=PATH&at=AT&before=NUMBER&limit=N} answers a page, newest first; read on until
 * one is empty.
 *
 * @param parent the SID that it was made from
 * @param merged the SID that its changeset merged into it
 * @param part which s-file of the history's chain holds it
 */
public record Revision(
    long history,
    String sid,
    @Nullable String parent,
    @Nullable String merged,
    int part,
    long changeset,
    RefName branch,
    String author,
    Instant time,
    String comment,
    List<String> mrs,
    String sha256,
    long size) {}
