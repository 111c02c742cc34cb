package weft.protocol.archive;

import org.jspecify.annotations.Nullable;

/**
 * An agent's remote store, as it last found it.
 *
 * @param id null until it has a copy, and while it cannot be reached
 * @param fault why it takes no copy now
 * @param nearby why a copy there would not outlive the server's disk
 */
public record RemoteStore(@Nullable String id, @Nullable String fault, @Nullable String nearby) {}
