package weft.audio;

import java.nio.file.Path;

/** A stretch of a file. If it is {@code bigEndian}, it holds samples with the high byte first. */
public record Extent(Path file, long offset, long length, boolean bigEndian) {
  public Extent part(long from, long bytes) {
    return new Extent(file, offset + from, bytes, bigEndian);
  }
}
