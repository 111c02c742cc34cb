package weft.protocol.archive;

import java.util.List;

/** A disc, with the archive of each of its images in their order. */
public record DiscContents(Disc disc, List<Part> parts) {
  /** {@code place} is as in "2 of 3". */
  public record Part(Image image, String place, ArchiveJob archive) {}
}
