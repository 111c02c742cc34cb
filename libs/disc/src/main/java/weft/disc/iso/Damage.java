package weft.disc.iso;

/** A file or directory that could not be restored, by its path on the disc, and why. */
public record Damage(String path, String cause) {}
