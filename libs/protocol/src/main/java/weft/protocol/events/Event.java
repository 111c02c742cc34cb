package weft.protocol.events;

/** A fact for a topic. Events arrive at least once, in any order. */
public sealed interface Event
    permits ChangesetCommitted, LocksChanged, ArchiveRequested, BurnEvent, AgentHeartbeat {
  int VERSION = 1;

  int version();

  String topic();

  String key();
}
