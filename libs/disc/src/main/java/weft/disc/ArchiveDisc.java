package weft.disc;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.scratch.Scratch;
import weft.scratch.Sequences;

/** One volume that is being read, with as much of its index as can be trusted. */
record ArchiveDisc(String name, IsoReader reader, Sums sums, Optional<DiscLabel> label) {
  static ArchiveDisc open(String name, IsoReader reader, Scratch scratch) throws IOException {
    if (!reader.has(DiscLabel.PATH) && !(reader.has(Sums.PATH) && reader.has(Manifest.PATH))) {
      throw new Unreadable(
          reader.damage().stream()
              .findFirst()
              .map(Damage::cause)
              .orElse("it has no " + DiscLabel.PATH));
    }
    Sums sums = Sums.parse(out -> salvage(reader, Sums.PATH, Long.MAX_VALUE, out), scratch);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    salvage(reader, DiscLabel.PATH, DiscLabel.MAX_BYTES, text);
    byte[] label = text.toByteArray();
    String listed = sums.digestOf(DiscLabel.PATH);
    boolean sound = Sha256.of(label).equals(listed);
    // A later format may list its digests otherwise, so only a contradicted version is damage.
    String version = DiscLabel.versionOf(label).orElse(DiscLabel.VERSION);
    if (!DiscLabel.READABLE_VERSIONS.contains(version) && (sound || listed == null)) {
      throw new IOException(
          "%s has archive format version %s, and this Weft reads up to version %s; use a newer Weft"
              .formatted(name, version, DiscLabel.VERSION));
    }
    return new ArchiveDisc(name, reader, sums, sound ? DiscLabel.parse(label) : Optional.empty());
  }

  /** It is intact only if it matches its digest. */
  Manifest manifest(Scratch scratch) throws IOException {
    Manifest manifest = new Manifest(scratch);
    LineParser parser = Manifest.parser(manifest::add);
    MessageDigest digest = Sha256.newDigest();
    salvage(reader, Manifest.PATH, Long.MAX_VALUE, new DigestOutputStream(parser, digest));
    if (!parser.intact() || !Sha256.hex(digest).equals(sums.digestOf(Manifest.PATH))) {
      manifest.markDamaged();
    }
    return manifest;
  }

  /** The files that its directories list, and then those that only SHA256SUMS does. */
  Iterable<String> paths() {
    return Sequences.concat(
        reader.paths(),
        Sequences.filter(Sequences.map(sums.lines(), Sums.Line::path), path -> !reader.has(path)));
  }

  boolean is(String volume) {
    return label.filter(known -> known.volume().equals(volume)).isPresent();
  }

  /** Returns whether the file is executable, once its content has matched. */
  boolean copy(String path, @Nullable String sha256, OutputStream out) throws IOException {
    DirectoryRecord file = reader.file(path);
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
    for (String path : Sequences.filter(paths(), path -> !path.equals(Sums.PATH))) {
      try {
        copy(path, sums.digestOf(path), OutputStream.nullOutputStream());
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
  private static void salvage(IsoReader disc, String path, long limit, OutputStream text)
      throws IOException {
    DirectoryRecord file = disc.file(path);
    if (file == null || file.size() > limit) {
      text.write(0);
      return;
    }
    for (long done = 0; done < file.size(); done += Iso.SECTOR) {
      try {
        byte[] sector = disc.read(file.sector() + done / Iso.SECTOR, 1);
        text.write(sector, 0, (int) Math.min(Iso.SECTOR, file.size() - done));
      } catch (Unreadable _) {
        text.write(new byte[] {0, '\n'});
      }
    }
  }
}
