package weft.protocol.history;

import weft.model.ProjectName;

/** A project and its newest changeset. */
public record Project(ProjectName name, long changeset, String digest) {}
