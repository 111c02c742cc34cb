package weft.disc;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import weft.disc.iso.Damage;
import weft.disc.iso.DirectoryRecord;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoReader;
import weft.disc.iso.Unreadable;
import weft.disc.parity.Health;
import weft.disc.parity.MendingSource;
import weft.disc.parity.Repair;
import weft.disc.parity.SectorSource;
import weft.files.Uncached;
import weft.scratch.Scratch;

/**
 * What checking or repairing an image file found.
 *
 * @param parity empty if the image has none that can be found
 * @param damage the files and directories that are past repair
 */
public record Examination(Optional<Health> parity, List<Damage> damage) {
  /** Changes nothing. Without parity, an archive is checked against its manifest. */
  public static Examination verify(Path image) throws IOException {
    requireFile(image);
    Uncached.evict(image);
    return of(image, Repair.check(image));
  }

  public static Examination repair(Path image) throws IOException {
    requireFile(image);
    Uncached.evict(image);
    return of(image, Repair.mend(image));
  }

  private static void requireFile(Path image) throws IOException {
    if (!Files.readAttributes(image, BasicFileAttributes.class).isRegularFile()) {
      throw new IOException(
          image + " is not an image file; `readcd f=IMAGE map=MAP` copies a disc to one");
    }
  }

  private static Examination of(Path image, Optional<Health> parity) throws IOException {
    if (parity.filter(Health::whole).isPresent()) {
      return new Examination(parity, List.of());
    }
    try (FileChannel channel = FileChannel.open(image);
        Scratch scratch = Scratch.onDisk();
        MendingSource source =
            new MendingSource(SectorSource.of(channel), channel.size() / Iso.SECTOR)) {
      BitSet lost = parity.map(Health::lost).orElseGet(BitSet::new);
      IsoReader disc =
          new IsoReader(
              (first, count) -> {
                if (!lost.get((int) first, (int) first + count).isEmpty()) {
                  throw new IOException(
                      "sector " + lost.nextSetBit((int) first) + " is past repair");
                }
                return source.read(first, count);
              },
              scratch);
      if (parity.isPresent()) {
        return new Examination(parity, damaged(disc, lost));
      } else if (disc.has(DiscLabel.PATH)) {
        return new Examination(parity, ArchiveDisc.open(image.toString(), disc, scratch).damage());
      }
      lost.set(
          (int) (channel.size() / Iso.SECTOR),
          (int) Math.max(channel.size() / Iso.SECTOR, disc.sectors()));
      List<Damage> cutOff = damaged(disc, lost);
      if (cutOff.isEmpty()) {
        throw new IOException(
            image
                + " has no parity that can be found, and is no Weft archive, so there is nothing to check it against");
      }
      return new Examination(parity, cutOff);
    } catch (Unreadable e) {
      return new Examination(
          parity, List.of(new Damage("/", e.getMessage() + ", so no file can be named")));
    }
  }

  private static List<Damage> damaged(IsoReader disc, BitSet lost) {
    List<Damage> damage = new ArrayList<>(disc.damage());
    disc.paths()
        .forEach(
            path -> {
              DirectoryRecord file = requireNonNull(disc.file(path));
              int sectors = (int) Iso.sectorsFor(file.size());
              int count =
                  lost.get((int) file.sector(), (int) file.sector() + sectors).cardinality();
              if (count > 0) {
                damage.add(new Damage(path, count + " of its " + sectors + " sectors are lost"));
              }
            });
    return damage;
  }
}
