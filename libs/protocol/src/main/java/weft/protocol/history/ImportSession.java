package weft.protocol.history;

import java.util.UUID;

/** An import that has begun. If it was {@code resumed}, it has files already. */
public record ImportSession(UUID id, boolean resumed) {}
