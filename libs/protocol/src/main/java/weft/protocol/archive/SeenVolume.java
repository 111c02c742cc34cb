package weft.protocol.archive;

import org.jspecify.annotations.Nullable;

/**
 * A volume that a restore has read, and where.
 *
 * @param mended how many of its sectors the parity has repaired
 * @param unreadable how many of its files were past repair
 */
public record SeenVolume(
    BurnResult.Written copy, int mended, int unreadable, ArchiveCover.@Nullable Key key) {}
