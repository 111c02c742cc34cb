package weft.sccs.changelog;

import java.time.Instant;
import weft.model.Sid;

/** One delta of one file. The serial orders the deltas that have the same path. */
public record FileDelta(
    String path, Sid sid, int serial, String user, Instant time, String comment) {}
