package weft.protocol.accounts;

import java.time.Instant;
import java.util.UUID;

/** A new token, shown this once: the server keeps only its digest. */
public record UserToken(String name, String token, UUID id, Instant expires) {}
