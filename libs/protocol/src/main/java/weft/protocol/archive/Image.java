package weft.protocol.archive;

/**
 * A volume on a disc, with its parity.
 *
 * @param start 0, unless the disc has sessions
 * @param volumeSha256 of the part that all copies share; empty if the disc was only found
 */
public record Image(String volume, long start, long sectors, String sha256, String volumeSha256) {}
