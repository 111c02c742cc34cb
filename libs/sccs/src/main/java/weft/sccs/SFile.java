package weft.sccs;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.Input;
import weft.sccs.bytes.ScannedContent;
import weft.sccs.bytes.ScannedContent.Shape;
import weft.sccs.bytes.UuEncoder;
import weft.sccs.diff.LineDiff;
import weft.sccs.diff.LineDiff.Edits;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;
import weft.sccs.format.Header;
import weft.sccs.format.Header.FirstLine;
import weft.sccs.format.HeaderParser;
import weft.sccs.format.NewDelta;
import weft.sccs.format.Oddities;
import weft.sccs.format.Oddity;
import weft.sccs.format.Portability;
import weft.sccs.format.SFileOutput;
import weft.sccs.weave.RevisionWriter;
import weft.sccs.weave.Weave;
import weft.sccs.weave.Weaver;

/**
 * An SCCS history file. It holds the header, and reads the body from the file for each request.
 *
 * <p>It is immutable and safe to share between threads. Whatever reads the body checks all of it,
 * and throws {@link DamagedSFileException} if it is not sound.
 */
public final class SFile {
  private static final long MAX_CONTENT_TO_ADD = 256L * 1024 * 1024;
  private static final long MAX_LINES_TO_ADD = 16_000_000;
  private static final long MAX_FILE_TO_EXTEND = 1024L * 1024 * 1024;
  private static final int MAX_HEADER_TO_EXTEND = Header.MAX_BYTES - 8 * 1024 * 1024;
  private static final int MAX_LOADED = 4 * 1024 * 1024;
  private static final int MAX_CLASSIC_SERIAL = Short.MAX_VALUE;

  private final Path file;
  private final Header header;
  private final byte @Nullable [] whole;

  private SFile(Path file, Header header, byte @Nullable [] whole) {
    this.file = file;
    this.header = header;
    this.whole = whole;
  }

  /** Parses the header. The checksum is not verified until the body is read. */
  public static SFile read(Path file) throws IOException {
    return open(file, 0);
  }

  /** The same for a command that is soon done with it: a small file is read once, and kept. */
  public static SFile load(Path file) throws IOException {
    return open(file, MAX_LOADED);
  }

  private static SFile open(Path file, int mostToKeep) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
    // Opening a FIFO would wait for ever.
    if (attributes.isOther()) {
      throw new FileSystemException(file.toString(), null, "not a regular file");
    }
    byte[] whole = attributes.size() < mostToKeep ? bytesOf(file, (int) attributes.size()) : null;
    if (whole != null) {
      return new SFile(file, HeaderParser.parse(new Input(whole, 0)), whole);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new SFile(file, HeaderParser.parse(new Input(in, 8192)), null);
    }
  }

  /** Null if the file no longer has that size. */
  private static byte @Nullable [] bytesOf(Path file, int size) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = new byte[size];
      return in.readNBytes(bytes, 0, size) == size && in.read() < 0 ? bytes : null;
    }
  }

  /** Every entry of the delta table, removed ones too, in the file's order: newest first. */
  public List<Delta> deltas() {
    return header.table().inFileOrder();
  }

  /** The live deltas by ascending serial, each once even if its entry stands twice. */
  public List<Delta> liveDeltas() {
    return header.table().live();
  }

  /** The live deltas that a SID names, by ascending serial. A doubled SID names the later one. */
  public List<Delta> revisions() {
    return header.table().revisions();
  }

  public Optional<Delta> revision(Sid sid) {
    return header.table().revision(sid);
  }

  /** The live delta with the highest SID on the trunk. */
  public Optional<Delta> tip() {
    return header.table().tip();
  }

  /** Each flag's value as a byte string, which is empty for a flag that has none. */
  public Map<Character, String> flags() {
    return header.flags();
  }

  /** The lines of the user list, as byte strings. */
  public List<String> users() {
    return header.users().innerLines();
  }

  /** The lines of the descriptive text, as byte strings. */
  public List<String> description() {
    return header.text().innerLines();
  }

  /** Whether its body is uuencoded. Classic {@code get} expands no keyword in such a file. */
  public boolean isEncoded() {
    return header.isEncoded();
  }

  /** Writes the weave as the file has it, control lines and all, and checks it on the way. */
  public void copyBody(OutputStream out) throws IOException {
    try (Weave weave = openWeave()) {
      while (weave.next()) {
        weave.copyTo(out);
      }
    }
  }

  /** Checks the weave's structure and the checksum. */
  public void requireSound() throws IOException {
    try (Weave weave = openWeave()) {
      while (weave.next()) {}
    }
  }

  /** Whether it has the x flag with no value. With one, the flag means other things. */
  public boolean isExecutable() {
    String value = header.flags().get('x');
    return value != null && value.isBlank();
  }

  /**
   * Writes a live delta's content, as {@code get -k -p} does, and leaves {@code out} open.
   *
   * <p>The checksum is known only at the end, so if this throws, discard what was written.
   */
  public void extract(Delta delta, OutputStream out) throws IOException {
    extract(header.table().applied(List.of(delta)), out);
  }

  public void extract(long[] applied, OutputStream out) throws IOException {
    OutputStream buffered = new BufferedOutputStream(out);
    RevisionWriter writer = new RevisionWriter(header, buffered);
    try (Weave weave = openWeave()) {
      while (weave.next()) {
        if (weave.isText() && weave.holders(applied) != 0) {
          writer.write(weave);
        }
      }
      writer.finish(weave);
    }
    buffered.flush();
  }

  /** For each line of a live delta's text body, the delta that inserted it. */
  public List<Sid> owners(Delta delta) throws IOException {
    long[] applied = header.table().applied(List.of(delta));
    List<Sid> owners = new ArrayList<>();
    try (Weave weave = openWeave()) {
      while (weave.next()) {
        if (weave.isText() && weave.holders(applied) != 0) {
          int lines = Bytes.countNewlines(weave.bytes(), weave.rawStart(), weave.rawEnd());
          owners.addAll(Collections.nCopies(lines, header.table().delta(weave.owner()).sid()));
        }
      }
    }
    return owners;
  }

  /** The fingerprint of each of the {@link #revisions}, in their order. */
  public Map<Sid, Fingerprint> fingerprints() throws IOException {
    return Fingerprints.of(this);
  }

  /** Checks the whole file, and says in plain words what is odd in it and not common. */
  public List<String> check() throws IOException {
    return oddities().stream().filter(odd -> !odd.kind().isCommon()).map(Oddity::detail).toList();
  }

  /** Checks the whole file, and returns one oddity of each kind that it has, common ones too. */
  public List<Oddity> oddities() throws IOException {
    Oddities oddities = header.oddities().copy();
    header.table().noteOddities(oddities);
    boolean isEncoded = isEncoded();
    RevisionWriter everyLine = new RevisionWriter(header, OutputStream.nullOutputStream());
    try (Weave weave = openWeave()) {
      while (weave.next()) {
        if (weave.isText() && isEncoded) {
          everyLine.write(weave);
        }
      }
      everyLine.finish(weave);
      weave.noteOddities(oddities);
    }
    return oddities.list();
  }

  /** Whether {@link #addDelta} can add this content so that classic {@code get -k} returns it. */
  public boolean accepts(Path content) throws IOException {
    return obstacle(content).isEmpty()
        && (header.isEncoded() || isTextOfFewEnoughLines(ScannedContent.shapeOf(content)))
        && Portability.holds(header, oddities());
  }

  /** At its worst the diff takes about a microsecond for each line. */
  private static boolean isTextOfFewEnoughLines(Shape shape) {
    return shape.text() && shape.newlines() <= MAX_LINES_TO_ADD;
  }

  private Optional<String> obstacle(Path content) throws IOException {
    if (header.hasEscapes()) {
      return Optional.of("it is in the format of SCCS v6 or BitKeeper");
    }
    if (Files.size(content) > MAX_CONTENT_TO_ADD) {
      return Optional.of("the content is larger than 256 MiB");
    }
    if (Files.size(file) > MAX_FILE_TO_EXTEND || header.length() > MAX_HEADER_TO_EXTEND) {
      return Optional.of("it is larger than 1 GiB, or its header is larger than 24 MiB");
    }
    if (header.table().highestSerial() >= MAX_CLASSIC_SERIAL) {
      return Optional.of("it has used up the serials that classic tools read");
    }
    return Optional.empty();
  }

  /**
   * Writes to {@code out} a copy of this s-file in which {@code content} follows {@code base}. It
   * does not sync {@code out}, and leaves nothing half-written there if it fails.
   *
   * @throws IllegalArgumentException if the SID is taken, or for content that it cannot hold, which
   *     {@link #accepts} tells beforehand
   */
  public void addDelta(Delta base, NewDelta delta, Path content, Path out) throws IOException {
    long[] applied = header.table().applied(List.of(base));
    if (revision(delta.sid()).isPresent()) {
      throw cannotAdd("it already has a delta " + delta.sid());
    }
    Optional<String> obstacle = obstacle(content);
    if (obstacle.isPresent()) {
      throw cannotAdd(obstacle.get());
    }
    Shape shape;
    Edits edits;
    try (Weave weave = openWeave();
        ScannedContent source = new ScannedContent(content)) {
      InputStream lines = source.asBody(header.isEncoded());
      edits = LineDiff.between(Weaver.linesOf(header, weave, applied), lines, LineDiff.WINDOW);
      shape = source.shape();
      if (!weave.isPlain()) {
        throw cannotAdd("its body has NUL bytes or BitKeeper's marks");
      }
    }
    if (!header.isEncoded() && !shape.text()) {
      throw cannotAdd(
          "it holds text, and the content has a NUL, a line starting with ^A or no final newline");
    }
    int serial = header.table().highestSerial() + 1;
    int inserted = edits.inserted().cardinality();
    int deleted = edits.deleted().cardinality();
    try (SFileOutput output = new SFileOutput(out, header.firstLine(), file, content);
        Weave weave = openWeave();
        ScannedContent source = new ScannedContent(content)) {
      output.write(delta.entry(serial, base.serial(), inserted, deleted, edits.unchanged()));
      header.writeTo(output);
      new Weaver(edits, serial, source.asBody(header.isEncoded()), output).copy(weave, applied);
      source.requireShape(shape);
      output.finish();
    }
  }

  private static IllegalArgumentException cannotAdd(String cause) {
    return new IllegalArgumentException("cannot add a delta to the s-file: " + cause);
  }

  /**
   * Writes to {@code out} a v4 s-file with one delta, encoded if a text body cannot hold the
   * content. It does not sync {@code out}, and leaves nothing half-written there if it fails.
   */
  public static void create(NewDelta delta, Path content, Path out) throws IOException {
    create(delta, Settings.empty(), content, out);
  }

  /** The same, with a user list, flags and descriptive text. */
  public static void create(NewDelta delta, Settings settings, Path content, Path out)
      throws IOException {
    Shape shape = ScannedContent.shapeOf(content);
    boolean encoded = !shape.text();
    long lines = encoded ? UuEncoder.lines(shape.size()) : shape.newlines();
    try (SFileOutput output = new SFileOutput(out, FirstLine.V4, content);
        ScannedContent source = new ScannedContent(content)) {
      output.write(delta.entry(1, 0, lines, 0, 0));
      settings.setFlag('e', encoded ? "1" : "0");
      output.print(settings.sections());
      output.control('I', 1);
      source.asBody(encoded).transferTo(output);
      output.control('E', 1);
      source.requireShape(shape);
      output.finish();
    }
  }

  public Path file() {
    return file;
  }

  /** All of its bytes, if {@link #load} kept them. */
  public byte @Nullable [] whole() {
    return whole;
  }

  /** Starts a pass over the body. */
  public Weave openWeave() throws IOException {
    return new Weave(file, header, whole);
  }

  public Header header() {
    return header;
  }
}
