package weft.protocol.locks;

import java.util.List;
import java.util.UUID;
import weft.model.ProjectName;
import weft.model.RefName;

/** {@code POST /internal/seals} binds all of these paths to a check-in, or none. */
public record Seal(
    UUID checkin,
    ProjectName project,
    RefName branch,
    String user,
    WorkspaceId workspace,
    List<LockTarget> targets) {}
