package weft.sccs.weave;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.Input;
import weft.sccs.format.Checksum;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.DeltaTable;
import weft.sccs.format.Header;
import weft.sccs.format.Oddities;
import weft.sccs.format.Oddity.Kind;
import weft.sccs.format.SccsException;

/**
 * One pass over an s-file's body, in constant memory, that checks its structure and checksum.
 *
 * <p>Each step yields a control line or a piece of text. A piece is as long as the buffer allows:
 * it may hold many lines, and may start or end inside one.
 */
public final class Weave implements Closeable {
  private static final int MAX_CONTROL_LINE = 32;

  /** A lost disk sector reads as zeros, and zeros that are added leave the checksum right. */
  private static final int SECTOR = 512;

  private final Path file;
  private final Header header;
  private final @Nullable InputStream in;
  private final Input input;
  private final Checksum sum;
  private final Blocks blocks;
  private final boolean hasEscapes;

  // By rank: where the delta's last text ends. BitKeeper marks the ends that have no newline.
  private final long[] textEnd;
  private final Map<Integer, Long> endWithoutNewline = new HashMap<>();

  private int stepStart;
  private int start;
  private int end;
  private boolean text;
  private boolean atLineStart = true;
  private boolean droppingNewline;
  private long lastNul = Long.MIN_VALUE;
  private int nulRun;
  private int controlled;
  private boolean startsWithInsert;

  public Weave(Path file, Header header, byte @Nullable [] whole) throws IOException {
    this.file = file;
    this.header = header;
    hasEscapes = header.hasEscapes();
    sum = header.sum().copy();
    blocks = new Blocks(header.table().size());
    textEnd = new long[header.table().size()];

    if (whole != null) {
      in = null;
      input = new Input(whole, header.length());
      sum.add(whole, header.length(), whole.length);
    } else {
      long length = Files.size(file) - header.length();
      in = openAtBody(file, header, length);
      input = new Input(in, Math.clamp(length + 1, 2 * MAX_CONTROL_LINE, Bytes.BUFFER));
    }
  }

  private static InputStream openAtBody(Path file, Header header, long length) throws IOException {
    InputStream in = Files.newInputStream(file);
    try {
      byte[] start = in.readNBytes(Math.min(header.length(), MAX_CONTROL_LINE));
      // Readers take no lock, so a writer may have renamed a new s-file over this one.
      if (!header.firstLine().starts(Bytes.latin1(start, 0, start.length))) {
        throw new SccsException("co7", "it was changed while it was being read");
      }
      in.skipNBytes(header.length() - start.length);
      return in;
    } catch (IOException e) {
      in.close();
      throw length < 0 ? new IOException("the s-file shrank after its header was read", e) : e;
    }
  }

  /** Takes a step. It returns false at the end, and only if the whole file is sound. */
  public boolean next() throws IOException {
    if (input.position == input.limit && !readMore()) {
      finish();
      return false;
    }
    boolean control = atLineStart && input.bytes[input.position] == Bytes.CONTROL;
    if (control && input.limit - input.position < MAX_CONTROL_LINE) {
      readMore();
    }
    stepStart = input.position;
    if (control && !(hasEscapes && skipEscape())) {
      readControl();
    } else {
      readText();
    }
    return true;
  }

  /** Writes this step as the file has it, with any escape. */
  public void copyTo(OutputStream out) throws IOException {
    out.write(input.bytes, stepStart, input.position - stepStart);
  }

  public boolean isText() {
    return text;
  }

  public byte[] bytes() {
    return input.bytes;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** Where this step starts and ends in {@link #bytes} as the file has it, with any escape. */
  public int rawStart() {
    return stepStart;
  }

  public int rawEnd() {
    return input.position;
  }

  /** The rank of the delta that this step is a control line of, or whose text it is. */
  public int author() {
    return text ? blocks.owner() : controlled;
  }

  /** Which of the revisions in {@link DeltaTable#applied} hold this text. */
  public long holders(long[] applied) {
    return blocks.holders(applied);
  }

  /** The rank of the delta that inserted this text. */
  public int owner() {
    return blocks.owner();
  }

  /** Where this step ends, counted from the start of the body. */
  long endOffset() {
    return input.offset(end);
  }

  /** After the pass: whether BitKeeper says that this text's final newline is not content. */
  boolean lacksNewline(int owner, long endOffset) {
    return endWithoutNewline.getOrDefault(owner, -1L) == endOffset;
  }

  /** After the pass: whether the body is one that classic tools read as we do. */
  public boolean isPlain() {
    return endWithoutNewline.isEmpty() && lastNul < 0;
  }

  /** After the pass. */
  public void noteOddities(Oddities oddities) {
    if (blocks.overlapped()) {
      oddities.add(Kind.OVERLAPPING_BLOCKS, "its blocks overlap instead of nesting");
    }
    if (!startsWithInsert) {
      oddities.add(Kind.BODY_START, "its body does not start with ^AI, so CSSC cannot read it");
    }
    if (header.firstLine().checksum() != sum.signed()) {
      oddities.add(Kind.UNSIGNED_CHECKSUM, "its checksum is the unsigned sum, which CSSC rejects");
    }
    if (!endWithoutNewline.isEmpty() && !header.bitKeeper()) {
      oddities.add(Kind.BITKEEPER, "it has BitKeeper's mark for a missing final newline");
    }
    if (lastNul >= 0 && !hasEscapes) {
      oddities.add(Kind.NUL_IN_TEXT, "its text has NUL bytes, at which classic tools lose data");
    }
  }

  private boolean readMore() throws IOException {
    int count = input.readMore();
    sum.add(input.bytes, input.limit - count, input.limit);
    return count > 0;
  }

  private boolean skipEscape() {
    if (input.limit - input.position < 3) {
      return false;
    }
    byte key = input.bytes[input.position + 1];
    if (key != Bytes.CONTROL && key != 'N') {
      return false;
    }
    droppingNewline = key == 'N';
    input.position += droppingNewline ? 2 : 1;
    return true;
  }

  private void readText() throws IOException {
    byte[] bytes = input.bytes;
    text = true;
    start = input.position;
    if (blocks.owner() < 0) {
      throw damage(start, "there is text outside every insert block");
    }
    if (droppingNewline) {
      end = Bytes.findNewline(bytes, start, input.limit);
      atLineStart = end < input.limit;
      droppingNewline = !atLineStart;
      input.position = atLineStart ? end + 1 : end;
      return;
    }
    int at = Bytes.findNulOrControl(bytes, start, input.limit);
    while (at < input.limit) {
      if (bytes[at] == 0) {
        countNul(at);
      } else if (at > start && bytes[at - 1] == '\n') {
        break;
      }
      at = Bytes.findNulOrControl(bytes, at + 1, input.limit);
    }
    end = at;
    input.position = at;
    atLineStart = bytes[at - 1] == '\n';
    textEnd[blocks.owner()] = endOffset();
  }

  private void countNul(int at) throws IOException {
    long offset = input.offset(at);
    nulRun = offset == lastNul + 1 ? nulRun + 1 : 1;
    lastNul = offset;
    if (nulRun == SECTOR && !hasEscapes) {
      throw damage(at, "the body has a run of zero bytes, as a failed disk or copy leaves");
    }
  }

  private void readControl() throws IOException {
    byte[] bytes = input.bytes;
    text = false;
    start = input.position;
    int stop = Math.min(input.limit, start + MAX_CONTROL_LINE);
    long serial = 0;
    int at = start + 3;
    while (at < stop && bytes[at] >= '0' && bytes[at] <= '9' && serial <= Integer.MAX_VALUE) {
      serial = serial * 10 + bytes[at++] - '0';
    }
    boolean usual =
        at < stop && bytes[at] == '\n' && bytes[start + 2] == ' ' && bytes[start + 1] != '\n';
    int newline = usual ? at : Bytes.findNewline(bytes, start, stop);
    if (newline == input.limit) {
      throw damage(start, "the file ends inside a control line, so it was cut short");
    }
    byte key = bytes[start + 1];
    boolean noNewline = key == 'E' && at == newline - 1 && bytes[at] == 'N';
    if ((key != 'I' && key != 'D' && key != 'E')
        || (at != newline && !noNewline)
        || newline == stop
        || bytes[start + 2] != ' '
        || serial > Integer.MAX_VALUE) {
      throw badControl(newline, "is not a control line of the body");
    }
    int rank = header.table().rank((int) serial);
    if (rank < 0) {
      throw badControl(newline, "names a serial that no delta has");
    }
    if (blocks.isOpen(rank) != (key == 'E')) {
      throw badControl(
          newline, key == 'E' ? "ends a block that is not open" : "starts a block inside its own");
    }
    if (key == 'E') {
      blocks.close(rank);
    } else {
      blocks.open(rank, key == 'I');
    }
    controlled = rank;
    startsWithInsert |= key == 'I' && input.offset(start) == 0;
    if (noNewline) {
      endWithoutNewline.put(rank, textEnd[rank]);
    }
    end = newline + 1;
    input.position = end;
  }

  private void finish() throws IOException {
    if (blocks.anyOpen() >= 0) {
      throw damage(
          input.position,
          "the file ends inside a block of serial "
              + header.table().serial(blocks.anyOpen())
              + ", so it was cut short or lost a line");
    }
    int stored = header.firstLine().checksum();
    if (stored != sum.signed() && stored != sum.unsigned()) {
      throw new DamagedSFileException(
          1, "the checksum says " + stored + ", but the bytes sum to " + sum.signed());
    }
  }

  private DamagedSFileException badControl(int to, String cause) throws IOException {
    return damage(start, Bytes.quote(Bytes.latin1(input.bytes, start, to)) + " " + cause);
  }

  /** Damage at an index of {@link #bytes}. Lines are counted only now, to keep the pass fast. */
  DamagedSFileException damage(int index, String cause) throws IOException {
    long line = 1;
    long left = header.length() + input.offset(index);
    byte[] buffer = new byte[Bytes.BUFFER];
    try (InputStream again = Files.newInputStream(file)) {
      int count;
      while ((count = again.readNBytes(buffer, 0, (int) Math.min(left, buffer.length))) > 0) {
        line += Bytes.countNewlines(buffer, 0, count);
        left -= count;
      }
    }
    return new DamagedSFileException(line, cause);
  }

  @Override
  public void close() throws IOException {
    if (in != null) {
      in.close();
    }
  }
}
