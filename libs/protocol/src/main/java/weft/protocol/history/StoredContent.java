package weft.protocol.history;

/** A large content that the server has read back from its chunks. */
public record StoredContent(String sha256) {}
