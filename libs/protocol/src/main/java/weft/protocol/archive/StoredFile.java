package weft.protocol.archive;

/** A line of an archive's manifest. {@code part} is 0, unless the file is split. */
public record StoredFile(
    String path, String sha256, long size, boolean executable, String volume, int part) {}
