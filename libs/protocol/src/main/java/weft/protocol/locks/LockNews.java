package weft.protocol.locks;

import java.util.List;

/**
 * A page of what has happened to a project's locks, each list oldest first.
 *
 * @param taken also those that have ended since
 */
public record LockNews(List<Lock> taken, List<EndedLock> ended, long lastTaken, long lastEnded) {}
