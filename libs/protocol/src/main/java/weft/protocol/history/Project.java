package weft.protocol.history;

import weft.model.ProjectName;

/** A project and its newest changeset: {@code GET P}; all of them, {@code GET /api/v1/projects}. */
public record Project(ProjectName name, long changeset, String digest) {}
