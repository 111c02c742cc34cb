package weft.protocol.history;

import weft.model.ProjectName;

/** What a project is called now. */
public record NewName(ProjectName name) {}
