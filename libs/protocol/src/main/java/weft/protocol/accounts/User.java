package weft.protocol.accounts;

import java.util.List;

/** An account. */
public record User(String name, boolean disabled, List<Grant> grants) {}
