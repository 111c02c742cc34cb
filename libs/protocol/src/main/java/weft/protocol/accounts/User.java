package weft.protocol.accounts;

import java.util.List;

/** An account. The caller's own is {@code GET /api/v1/me}. */
public record User(String name, boolean disabled, List<Grant> grants) {}
