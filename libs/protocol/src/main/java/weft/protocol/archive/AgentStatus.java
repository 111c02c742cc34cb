package weft.protocol.archive;

import org.jspecify.annotations.Nullable;

/**
 * What an agent says of itself, under its own token.
 *
 * @param remote the address of its remote store
 * @param store null until it has looked at that
 * @param lowSpace why an archive waits for room
 * @param keepImages how many archives of a project its simulated loader keeps; 0 or null for all
 */
public record AgentStatus(
    Recorder recorder,
    @Nullable String remote,
    @Nullable AttemptId burning,
    @Nullable RemoteStore store,
    @Nullable String lowSpace,
    @Nullable Integer keepImages) {}
