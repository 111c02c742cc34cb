package weft.protocol.history;

import java.time.Instant;
import weft.model.ProjectName;

/** A changeset without its files. */
public record ChangesetSummary(
    ProjectName project, long number, String author, Instant time, String comment, int files) {}
