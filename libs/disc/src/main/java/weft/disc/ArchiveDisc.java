package weft.disc;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.age.Identities;
import weft.disc.iso.Damage;
import weft.disc.iso.IsoReader;
import weft.disc.iso.Unreadable;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.scratch.Scratch;
import weft.scratch.Sequences;

/**
 * One volume that is being read, with as much of its index as can be trusted.
 *
 * @param image null for files that were copied from it
 */
record ArchiveDisc(
    String name,
    @Nullable IsoReader image,
    VolumeFiles files,
    Sums sums,
    Optional<DiscLabel> label) {
  /** Of an encrypted volume, it has only what is in the clear. */
  static ArchiveDisc open(String name, IsoReader reader, Scratch scratch) throws IOException {
    if (!reader.has(DiscLabel.PATH) && !(reader.has(Sums.PATH) && reader.has(Manifest.PATH))) {
      throw new Unreadable(
          reader.damage().stream()
              .findFirst()
              .map(Damage::cause)
              .orElse("it has no " + DiscLabel.PATH));
    }
    return open(name, reader, new IsoFiles(reader), scratch);
  }

  /** Itself, unless it is encrypted. Throws if no key fits. */
  ArchiveDisc decrypted(Identities identities, Scratch scratch) throws IOException {
    return label.isEmpty()
            && reader().paths().stream().anyMatch(path -> path.startsWith(Pieces.FOLDER))
        ? open(name, image, new EncryptedFiles(name, reader(), identities, scratch), scratch)
        : this;
  }

  IsoReader reader() {
    return requireNonNull(image);
  }

  static ArchiveDisc open(
      String name, @Nullable IsoReader image, VolumeFiles files, Scratch scratch)
      throws IOException {
    Sums sums = Sums.parse(out -> files.salvage(Sums.PATH, Long.MAX_VALUE, out), scratch);
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    files.salvage(DiscLabel.PATH, DiscLabel.MAX_BYTES, text);
    byte[] label = text.toByteArray();
    String listed = sums.digestOf(DiscLabel.PATH);
    // Encryption has a check of its own, which holds even if the piece with the sums is lost.
    boolean sound =
        Sha256.of(label).equals(listed) || (listed == null && files instanceof EncryptedFiles);
    // A later format may list its digests otherwise, so only a contradicted version is damage.
    String version = DiscLabel.versionOf(label).orElse(DiscLabel.VERSION);
    if (!DiscLabel.READABLE_VERSIONS.contains(version) && (sound || listed == null)) {
      throw new IOException(
          "%s has archive format version %s, and this Weft reads up to version %s; use a newer Weft"
              .formatted(name, version, DiscLabel.VERSION));
    }
    return new ArchiveDisc(
        name, image, files, sums, sound ? DiscLabel.parse(label) : Optional.empty());
  }

  /** It is intact only if it matches its digest. Throws if it was replaced on purpose. */
  Manifest manifest(Scratch scratch) throws IOException {
    Manifest manifest = new Manifest(scratch);
    LineParser parser = Manifest.parser(manifest::add);
    MessageDigest digest = Sha256.newDigest();
    files.salvage(Manifest.PATH, Long.MAX_VALUE, new DigestOutputStream(parser, digest));
    String found = Sha256.hex(digest);
    String listed = sums.digestOf(Manifest.PATH);
    String expected = label.map(DiscLabel::manifest).orElse(listed);
    // No damage changes a file and its line of SHA256SUMS alike.
    if (found.equals(listed) && !found.equals(expected)) {
      throw new IOException(
          "the manifest of "
              + name
              + " is forged: it is not the one that its label names; use another copy of that disc");
    } else if (!parser.intact() || !found.equals(expected)) {
      manifest.markDamaged();
    }
    return manifest;
  }

  /** The files that its directories list, and then those that only SHA256SUMS does. */
  Iterable<String> paths() {
    return Sequences.concat(
        files.paths(),
        Sequences.filter(
            Sequences.map(sums.lines(), Sums.Line::path),
            path -> files instanceof CopiedFiles || !files.has(path)));
  }

  boolean is(String volume) {
    return label.filter(known -> known.volume().equals(volume)).isPresent();
  }

  /** Returns whether the file is executable, once its content has matched. */
  boolean copy(String path, @Nullable String sha256, OutputStream out) throws IOException {
    if (sha256 == null && files.has(path)) {
      throw new Unreadable("not in " + Sums.PATH + ", so it cannot be checked");
    }
    MessageDigest digest = Sha256.newDigest();
    boolean executable = files.copy(path, new DigestOutputStream(out, digest));
    if (!Sha256.hex(digest).equals(sha256)) {
      throw new Unreadable("its content does not match its SHA-256");
    }
    return executable;
  }

  /** Checks every file, and writes none. */
  List<Damage> damage() throws IOException {
    List<Damage> damage = new ArrayList<>(reader().damage());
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
}
