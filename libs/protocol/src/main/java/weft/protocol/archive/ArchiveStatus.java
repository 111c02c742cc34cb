package weft.protocol.archive;

import org.jspecify.annotations.Nullable;
import weft.protocol.ProjectName;

/**
 * {@code GET /internal/status} lists one for each project.
 *
 * @param changelog the last changeset that has reached the changelog
 */
public record ArchiveStatus(
    ProjectName project,
    long changelog,
    @Nullable ArchiveJob newest,
    @Nullable ArchiveJob lastVerified) {}
