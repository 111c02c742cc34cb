package weft.protocol.locks;

import java.util.List;
import java.util.UUID;
import weft.model.ProjectName;
import weft.model.RefName;

/** The paths that a check-in is about to change. */
public record Seal(
    UUID checkin,
    ProjectName project,
    RefName branch,
    String user,
    WorkspaceId workspace,
    List<LockTarget> targets) {}
