package weft.protocol.locks;

import java.util.List;

/** The files whose locks are asked for. */
public record LockedFiles(List<LockTarget> targets) {}
