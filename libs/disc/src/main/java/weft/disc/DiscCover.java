package weft.disc;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.disc.iso.IsoReader;
import weft.disc.iso.Unreadable;
import weft.scratch.Scratch;

/**
 * What WEFT-DISC.txt says even on an encrypted volume.
 *
 * @param origin null in version 1
 */
public record DiscCover(
    String volume, Instant made, ArchiveHeading.@Nullable Origin origin, boolean encrypted) {
  static final String ENCRYPTED = "encrypted age\n";

  /** Reads little of an image. Empty if it is no archive, or is damaged there. */
  public static Optional<DiscCover> of(DiscSource image) throws IOException {
    try (Scratch scratch = Scratch.inMemory()) {
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      new IsoFiles(new IsoReader(image.sectors(), scratch, false))
          .salvage(DiscLabel.PATH, DiscLabel.MAX_BYTES, text);
      return DiscLabel.coverOf(text.toByteArray());
    } catch (Unreadable _) {
      return Optional.empty();
    }
  }
}
