package weft.protocol.locks;

import java.time.Instant;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;

/** An edit lock: {@code GET P/locks}; the oldest of all projects, {@code GET /internal/locks}. */
public record Lock(
    ProjectName project, ProjectPath path, String user, WorkspaceId workspace, Instant since) {}
