package weft.locks;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import weft.protocol.locks.Lock;

/** What came of a change to some locks. Unless it is {@link Done}, nothing changed. */
sealed interface LockResult {
  record Done(List<Lock> locks) implements LockResult {}

  record Held(List<Lock> byOthers) implements LockResult {}

  /** These check-ins must be settled first. */
  record Sealed(Set<UUID> checkins) implements LockResult {}
}
