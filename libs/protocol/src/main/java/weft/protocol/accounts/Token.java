package weft.protocol.accounts;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What is known of a token. Only the one that the gateway's settings give never expires. */
public record Token(UUID id, String label, Instant created, @Nullable Instant expires) {}
