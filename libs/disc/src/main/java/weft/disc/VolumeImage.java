package weft.disc;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.age.ArchiveKey;
import weft.disc.iso.FileTree;
import weft.disc.iso.IsoFile;
import weft.disc.iso.IsoImage;
import weft.files.Durable;
import weft.files.Sha256;
import weft.model.ManifestEntry;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/** The files of one volume, with the SHA256SUMS that lists them. */
final class VolumeImage implements AutoCloseable {
  private static final String NOT_YET_KNOWN = "0".repeat(64);

  private final Scratch scratch = Scratch.onDisk();
  private final FileTree tree = new FileTree(scratch);
  private final ScratchMap<Stored> byPath = scratch.map(Stored.class);
  private final Map<String, Durable.Content> own = new HashMap<>();
  private Archive.Contents contents =
      _ -> {
        throw new IllegalStateException("the content has not been fetched");
      };
  private long sumsSize;

  /**
   * {@code entry} starts {@code offset} bytes into its file; it is null for the volume's own files.
   */
  record Stored(
      Sums.Line line, @Nullable ManifestEntry entry, long offset, long size, boolean executable) {}

  /** A key for the order in which files lie on a volume. */
  static String placeOf(String path) {
    return Keys.of(path.chars().filter(c -> c == '/').count(), path);
  }

  /** Files with the same content share their parts. */
  void add(ManifestEntry entry, long offset) throws IOException {
    Stored shared = entry.part() == 0 ? null : byPath.get(entry.pathOnDisc());
    if (shared == null || requireNonNull(shared.entry()).size() != entry.size()) {
      Sums.Line line =
          new Sums.Line(entry.pathOnDisc(), entry.part() == 0 ? entry.sha256() : NOT_YET_KNOWN);
      add(new Stored(line, entry, offset, entry.size(), entry.executable()));
    }
  }

  /** Adds a file that is in no manifest. */
  void add(String path, long size, String sha256, Durable.Content content) throws IOException {
    own.put(path, content);
    add(new Stored(new Sums.Line(path, sha256), null, 0, size, false));
  }

  void add(String path, byte[] bytes) throws IOException {
    add(path, bytes.length, Sha256.of(bytes), out -> out.write(bytes));
  }

  /** Adds a file of the local disk that is in no manifest. */
  void add(String path, Path file) throws IOException {
    String sha256 = Sha256.of(file);
    long size = Files.size(file);
    add(
        path,
        size,
        sha256,
        out ->
            require(
                copy(_ -> Files.newInputStream(file), sha256, 0, size, out).equals(sha256), path));
  }

  /** For an image of which only the size is wanted. */
  void reserve(String path, long size) throws IOException {
    add(path, size, NOT_YET_KNOWN, _ -> {});
  }

  private void add(Stored file) throws IOException {
    tree.add(new IsoFile(file.line().path(), file.size, file.executable));
    byPath.put(file.line().path(), file);
    sumsSize += file.line().bytes().length;
  }

  /** Gets the content, from which the parts' digests follow. */
  void fetch(String volume, Archive.Store store) throws IOException {
    contents =
        store.fetch(
            volume,
            Sequences.map(
                Sequences.filter(byPath, file -> file.entry() != null),
                file -> requireNonNull(file.entry())));
    for (Stored file : byPath.startingWith("parts/")) {
      ManifestEntry entry = requireNonNull(file.entry());
      try (InputStream whole = contents.open(entry.sha256())) {
        require(
            Sha256.copy(whole, OutputStream.nullOutputStream()).equals(entry.sha256()),
            entry.path());
      }
      String sha256 =
          copy(
              contents,
              entry.sha256(),
              file.offset(),
              entry.size(),
              OutputStream.nullOutputStream());
      byPath.put(
          entry.pathOnDisc(),
          new Stored(
              new Sums.Line(entry.pathOnDisc(), sha256),
              entry,
              file.offset(),
              file.size,
              file.executable));
    }
  }

  /**
   * Adds the files of another, as encrypted pieces. They are kept in {@code file}; without one,
   * only their sizes are right.
   */
  void addEncrypted(VolumeImage plain, ArchiveKey key, @Nullable Path file) throws IOException {
    ScratchMap<IsoFile> files = scratch.map(IsoFile.class);
    files.put(placeOf(Sums.PATH), plain.addSums());
    plain.byPath.forEach(
        each ->
            files.put(
                placeOf(each.line.path()),
                new IsoFile(each.line.path(), each.size, each.executable)));
    Pieces pieces = new Pieces(files, scratch);
    if (file == null) {
      for (Map.Entry<String, Integer> piece : pieces.sizes().entrySet()) {
        reserve(piece.getKey(), key.encryptedSize(piece.getValue()));
      }
      return;
    }
    try (FileChannel kept =
        FileChannel.open(
            file,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING)) {
      pieces.cut(
          out -> {
            for (IsoFile each : files) {
              plain.write(each, out);
            }
          },
          (path, text) -> {
            long start = kept.position();
            MessageDigest digest = Sha256.newDigest();
            key.encrypt(text, new DigestOutputStream(Channels.newOutputStream(kept), digest));
            String sha256 = Sha256.hex(digest);
            long size = kept.position() - start;
            add(
                path,
                size,
                sha256,
                out ->
                    require(
                        copy(_ -> Files.newInputStream(file), sha256, start, size, out)
                            .equals(sha256),
                        path));
          });
    }
  }

  private IsoFile addSums() {
    own.put(
        Sums.PATH,
        out -> {
          for (Stored file : byPath) {
            out.write(file.line().bytes());
          }
        });
    return new IsoFile(Sums.PATH, sumsSize, false);
  }

  /** No file can be added afterwards. The image can be written until this is closed. */
  IsoImage layOut(Instant made, int parityPercent) throws IOException {
    tree.add(addSums());
    String day = DateTimeFormatter.BASIC_ISO_DATE.format(LocalDate.ofInstant(made, ZoneOffset.UTC));
    return new IsoImage("WEFT_" + day, made, tree, this::write, parityPercent);
  }

  private void write(IsoFile file, OutputStream out) throws IOException {
    Durable.Content made = own.get(file.path());
    if (made != null) {
      made.writeTo(out);
      return;
    }
    Stored stored = requireNonNull(byPath.get(file.path()));
    require(
        copy(contents, requireNonNull(stored.entry()).sha256(), stored.offset(), file.size(), out)
            .equals(stored.line().sha256()),
        file.path());
  }

  /** Returns the digest of what it copied. */
  private static String copy(
      Archive.Contents from, String sha256, long offset, long size, OutputStream out)
      throws IOException {
    MessageDigest digest = Sha256.newDigest();
    try (InputStream in = from.open(sha256)) {
      in.skipNBytes(offset);
      byte[] buffer = new byte[(int) Math.min(size, 1 << 16)];
      for (long left = size; left > 0; ) {
        int count = in.read(buffer, 0, (int) Math.min(left, buffer.length));
        if (count < 0) {
          throw new EOFException("the file " + sha256 + " is shorter than its manifest says");
        }
        digest.update(buffer, 0, count);
        out.write(buffer, 0, count);
        left -= count;
      }
    }
    return Sha256.hex(digest);
  }

  private static void require(boolean matches, String path) throws IOException {
    if (!matches) {
      throw new IOException(path + ": the agent's copy does not match its SHA-256");
    }
  }

  @Override
  public void close() {
    scratch.close();
  }
}
