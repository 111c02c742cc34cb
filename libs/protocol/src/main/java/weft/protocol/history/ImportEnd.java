package weft.protocol.history;

import org.jspecify.annotations.Nullable;

/**
 * What ends an import.
 *
 * @param digest if it is given, the import is refused unless its files have this {@link
 *     ImportFile#digestOf digest}
 */
public record ImportEnd(@Nullable String digest, ImportReport.Logins logins) {}
