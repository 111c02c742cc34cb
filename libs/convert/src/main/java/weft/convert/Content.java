package weft.convert;

/** A revision's bytes. {@code locator} tells its {@link SourceHistory} where they are. */
public record Content(String sha256, long size, String locator) {}
