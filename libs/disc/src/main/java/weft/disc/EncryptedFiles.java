package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import weft.age.ArchiveKey;
import weft.age.Identities;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoReader;
import weft.disc.iso.Unreadable;
import weft.disc.parity.SectorSource;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** The files in a volume's encrypted pieces. */
final class EncryptedFiles implements VolumeFiles {
  private static final int LONGEST_LINE = 4 * Iso.MAX_PATH_BYTES;

  private final IsoReader disc;
  private final ArchiveKey key;
  private final ScratchMap<Placed> stretches;
  private final ScratchMap<String> paths;
  private String lastPiece = "";
  private byte[] lastText = {};

  /** The stretch starts at {@code offset} of the piece's text. */
  private record Placed(Pieces.Stretch stretch, String piece, int offset) {}

  /** Reads the start of each piece. Throws if no key fits. */
  EncryptedFiles(String name, IsoReader disc, Identities identities, Scratch scratch)
      throws IOException {
    this.disc = disc;
    stretches = scratch.map(Placed.class);
    paths = scratch.map(String.class);
    List<String> pieces =
        disc.paths().stream().filter(path -> path.startsWith(Pieces.FOLDER)).toList();
    key = keyOf(name, pieces, identities);
    for (String piece : pieces) {
      try {
        list(piece);
      } catch (IOException e) {
        // Its files are found to be incomplete when they are read.
        SectorSource.passOnInterrupt(e);
      }
    }
  }

  private ArchiveKey keyOf(String name, List<String> pieces, Identities identities)
      throws IOException {
    if (identities.isEmpty()) {
      throw new IOException(
          name + " is encrypted; give the file with its private key as --identity");
    }
    Set<String> refused = new HashSet<>();
    for (String piece : pieces) {
      Optional<String> header = Optional.empty();
      try {
        header = Identities.headerOf(open(piece));
      } catch (Unreadable _) {
        // All pieces have the same header.
      }
      Optional<ArchiveKey> found = header.flatMap(identities::open);
      if (found.isPresent()) {
        return found.get();
      } else if (header.isPresent() && !refused.add(header.get())) {
        break;
      }
    }
    if (refused.isEmpty()) {
      throw new Unreadable("none of its encrypted pieces can be read");
    }
    throw new IOException(
        name
            + " is encrypted to other keys than those given; give the private key of one that its plan had when it was made");
  }

  ArchiveKey key() {
    return key;
  }

  private void list(String piece) throws IOException {
    InputStream text = new BufferedInputStream(key.decrypt(open(piece)));
    byte[] heading = line(text);
    String words = new String(heading, UTF_8);
    if (!words.matches(Pieces.FORMAT + "[0-9]{1,6}")) {
      throw new Unreadable("it is no piece");
    }
    int offset = heading.length + 1;
    List<Pieces.Stretch> listed = new ArrayList<>();
    for (int left = Integer.parseInt(words.substring(Pieces.FORMAT.length()));
        left > 0 && offset < 2 * Pieces.LARGEST;
        left--) {
      byte[] line = line(text);
      offset += line.length + 1;
      listed.add(Pieces.Stretch.parse(new String(line, UTF_8)));
    }
    for (Pieces.Stretch stretch : listed) {
      stretches.add(Keys.of(stretch.path(), stretch.start()), new Placed(stretch, piece, offset));
      paths.add(stretch.path(), stretch.path());
      offset = Math.min(offset + stretch.size(), 2 * Pieces.LARGEST);
    }
  }

  private static byte[] line(InputStream text) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next; (next = text.read()) != '\n'; line.write(next)) {
      if (next < 0 || line.size() > LONGEST_LINE) {
        throw new Unreadable("its list of files is cut short");
      }
    }
    return line.toByteArray();
  }

  @Override
  public boolean has(String path) {
    return paths.has(path);
  }

  @Override
  public Iterable<String> paths() {
    return paths;
  }

  @Override
  public boolean copy(String path, OutputStream out) throws IOException {
    long done = 0;
    for (Placed each : stretches.startingWith(Keys.of(path))) {
      if (each.stretch.start() != done) {
        break;
      }
      write(each, out);
      done += each.stretch.size();
      if (done == each.stretch.total()) {
        return each.stretch.executable();
      }
    }
    throw new Unreadable("an encrypted piece that holds it is past repair");
  }

  @Override
  public void salvage(String path, long limit, OutputStream text) throws IOException {
    long done = 0;
    long total = 1;
    for (Placed each : stretches.startingWith(Keys.of(path))) {
      total = each.stretch.total();
      if (each.stretch.start() != done) {
        text.write(new byte[] {0, '\n', 0});
      }
      try {
        if (total <= limit) {
          write(each, text);
          done = each.stretch.start() + each.stretch.size();
        }
      } catch (Unreadable _) {
        // The next stretch, or the end, marks the gap.
      }
    }
    if (done != total) {
      text.write(0);
    }
  }

  private void write(Placed placed, OutputStream out) throws IOException {
    if (!placed.piece.equals(lastPiece)) {
      lastPiece = placed.piece;
      lastText = new byte[0];
      try {
        lastText = key.decrypt(open(placed.piece)).readNBytes(2 * Pieces.LARGEST);
      } catch (IOException e) {
        SectorSource.passOnInterrupt(e);
      }
    }
    if (placed.offset + placed.stretch.size() > lastText.length) {
      throw new Unreadable(placed.piece + ", which holds it, is past repair");
    }
    out.write(lastText, placed.offset, placed.stretch.size());
  }

  private InputStream open(String piece) {
    return disc.open(requireNonNull(disc.file(piece)));
  }
}
