package weft.protocol.history;

import java.time.Instant;
import weft.model.ProjectName;

/** A changeset without its files: {@code GET /internal/recent} lists the latest of all projects. */
public record ChangesetSummary(
    ProjectName project, long number, String author, Instant time, String comment, int files) {}
