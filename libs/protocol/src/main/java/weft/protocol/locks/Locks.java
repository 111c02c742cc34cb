package weft.protocol.locks;

import java.util.List;

/** The locks that a request took, already held, or freed. */
public record Locks(List<Lock> locks) {}
