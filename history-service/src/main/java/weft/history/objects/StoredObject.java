package weft.history.objects;

/** A stored file's name and length. */
public record StoredObject(String sha256, long size) {}
