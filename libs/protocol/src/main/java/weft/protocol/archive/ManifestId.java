package weft.protocol.archive;

import java.util.UUID;

/** Names one project's part of a manifest, once it has been stored. */
public record ManifestId(UUID id) {}
