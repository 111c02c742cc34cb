package weft.disc;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.files.Sha256;

/** One volume that is being read, with as much of its index as can be trusted. */
record ArchiveDisc(String name, IsoReader reader, Sums sums, Optional<DiscLabel> label) {
  static ArchiveDisc open(String name, IsoReader reader) throws IOException {
    Map<String, DirectoryRecord> files = reader.files();
    if (!files.containsKey(DiscLabel.PATH)
        && !(files.containsKey(Sums.PATH) && files.containsKey(Manifest.PATH))) {
      throw new Unreadable(
          reader.damage().stream()
              .findFirst()
              .map(Damage::cause)
              .orElse("it has no " + DiscLabel.PATH));
    }
    Sums sums = Sums.parse(salvage(reader, Sums.PATH, Sums.MAX_BYTES));
    byte[] label = salvage(reader, DiscLabel.PATH, DiscLabel.MAX_BYTES);
    String listed = sums.digests().get(DiscLabel.PATH);
    boolean sound = Sha256.of(label).equals(listed);
    // A later format may list its digests otherwise, so only a contradicted version is damage.
    String version = DiscLabel.versionOf(label).orElse(DiscLabel.VERSION);
    if (!version.equals(DiscLabel.VERSION) && (sound || listed == null)) {
      throw new IOException(
          "%s has archive format version %s, and this Weft reads version %s; use a newer Weft"
              .formatted(name, version, DiscLabel.VERSION));
    }
    return new ArchiveDisc(name, reader, sums, sound ? DiscLabel.parse(label) : Optional.empty());
  }

  /** It is intact only if it matches its digest. */
  Manifest manifest() throws IOException {
    byte[] text = salvage(reader, Manifest.PATH, Manifest.MAX_BYTES);
    Manifest manifest = Manifest.parse(text);
    return new Manifest(
        manifest.entries(),
        manifest.intact() && Sha256.of(text).equals(sums.digests().get(Manifest.PATH)));
  }

  boolean is(String volume) {
    return label.filter(known -> known.volume().equals(volume)).isPresent();
  }

  /** Returns whether the file is executable, once its content has matched. */
  boolean copy(String path, @Nullable String sha256, OutputStream out) throws IOException {
    DirectoryRecord file = reader.files().get(path);
    if (file == null) {
      throw new Unreadable("missing from the disc");
    } else if (sha256 == null) {
      throw new Unreadable("not in " + Sums.PATH + ", so it cannot be checked");
    }
    MessageDigest digest = Sha256.newDigest();
    reader.copy(file, new DigestOutputStream(out, digest));
    if (!Sha256.hex(digest).equals(sha256)) {
      throw new Unreadable("its content does not match its SHA-256");
    }
    return file.isExecutable();
  }

  /** Checks every file, and writes none. */
  List<Damage> damage() throws IOException {
    List<Damage> damage = new ArrayList<>(reader.damage());
    Set<String> paths = new LinkedHashSet<>(reader.files().keySet());
    paths.addAll(sums.digests().keySet());
    paths.remove(Sums.PATH);
    for (String path : paths) {
      try {
        copy(path, sums.digests().get(path), OutputStream.nullOutputStream());
      } catch (Unreadable e) {
        damage.add(new Damage(path, IoErrors.describe(e)));
      }
    }
    if (!sums.intact()) {
      damage.add(new Damage(Sums.PATH, "some of its lines are lost"));
    }
    return damage;
  }

  /** A text file, with a line that no parser accepts in place of each unreadable sector. */
  private static byte[] salvage(IsoReader disc, String path, long limit) throws IOException {
    DirectoryRecord file = disc.files().get(path);
    if (file == null || file.size() > limit) {
      return new byte[] {0};
    }
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (long done = 0; done < file.size(); done += Iso.SECTOR) {
      try {
        byte[] sector = disc.read(file.sector() + done / Iso.SECTOR, 1);
        text.write(sector, 0, (int) Math.min(Iso.SECTOR, file.size() - done));
      } catch (Unreadable _) {
        text.writeBytes(new byte[] {0, '\n'});
      }
    }
    return text.toByteArray();
  }
}
