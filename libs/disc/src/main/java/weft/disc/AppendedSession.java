package weft.disc;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import weft.disc.iso.FileTree;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoFile;
import weft.disc.iso.IsoImage;
import weft.scratch.Scratch;

/**
 * A session to append: one new file, a volume's image, in a directory that lists the earlier ones
 * too.
 */
public final class AppendedSession {
  /** What a session needs beside its image. */
  public static final int MOST_SECTORS = 256;

  /** A CD has no more tracks, and one limit serves all media. */
  public static final int MOST_SESSIONS = 99;

  /** A volume's image on a disc. */
  public record Night(String volume, long start, long sectors) {}

  private AppendedSession() {}

  /**
   * Writes a session that is to start at sector {@code base}, and returns where its image will lie.
   */
  public static Night write(
      String disc,
      List<Night> earlier,
      long base,
      String volume,
      Path image,
      Instant made,
      Path session)
      throws IOException {
    FileTree files =
        new FileTree(
            Scratch.inMemory(),
            earlier.stream()
                .collect(
                    Collectors.toMap(
                        night -> night.volume + ".iso", Night::start, (_, later) -> later)));
    for (Night night : earlier) {
      files.add(new IsoFile(night.volume + ".iso", night.sectors * Iso.SECTOR, false));
    }
    long size = Files.size(image);
    files.add(new IsoFile(volume + ".iso", size, false));
    IsoImage iso =
        new IsoImage("WEFT_NIGHTS", made, files, (_, out) -> Files.copy(image, out), 0, base);
    Night night = new Night(volume, iso.firstFileSector(), size / Iso.SECTOR);
    byte[] stamp = new Stamp(disc, night.start, night.sectors).sector();
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(session), 1 << 16)) {
      iso.writeTo(out, stamp, stamp);
    }
    return night;
  }
}
