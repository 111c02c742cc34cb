package weft.disc.iso;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;
import static weft.disc.iso.Iso.SECTOR;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import weft.disc.parity.Parity;
import weft.disc.parity.ParityWriter;
import weft.files.Parallel;
import weft.files.Sha256;
import weft.files.WriteBehind;

/** An ISO 9660 image with Rock Ridge and Joliet: laid out first, then written in one pass. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, so it starts at 0.
public final class IsoImage {
  private static final int DESCRIPTORS = 3;
  // Linux reads ahead, and fails on the last files of a CD if that reaches the track's run-out.
  private static final int TRAILING_SECTORS = 150;
  // With these no recorder has to pad a track, so the disc is the image, byte for byte.
  private static final int MIN_SECTORS = 300;
  private static final int SECTORS_PER_BLOCK = 16;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss'00'", Locale.ROOT);

  private final String label;
  private final OffsetDateTime made;
  private final Hierarchy primary;
  private final Hierarchy joliet;
  private final FileTree tree;
  private final IsoFile.Contents contents;
  private final Map<FileTree.Folder, Long> firstFileSectors = new LinkedHashMap<>();
  private final long base;
  private final long dataEnd;
  private final long sectors;
  private final int parityPercent;

  /** The label is at most 16 capitals, digits and underscores. */
  public IsoImage(
      String label, Instant made, FileTree tree, IsoFile.Contents contents, int parityPercent)
      throws IOException {
    this(label, made, tree, contents, parityPercent, 0);
  }

  /** A session that starts at sector {@code base}. */
  public IsoImage(
      String label,
      Instant made,
      FileTree tree,
      IsoFile.Contents contents,
      int parityPercent,
      long base)
      throws IOException {
    this.base = base;
    this.tree = tree;
    this.contents = contents;
    this.parityPercent = parityPercent;
    this.label = label;
    this.made = made.atOffset(ZoneOffset.UTC);
    primary = hierarchy(Naming.PRIMARY, base + Iso.FIRST_DESCRIPTOR + DESCRIPTORS);
    joliet = hierarchy(Naming.JOLIET, primary.endSector());
    dataEnd = placeFiles(joliet.endSector()) - base;
    sectors =
        LongStream.iterate(Math.max(dataEnd + TRAILING_SECTORS, MIN_SECTORS), size -> size + 1)
            .filter(size -> Parity.sectorsWith(size, parityPercent) % SECTORS_PER_BLOCK == 0)
            .findFirst()
            .orElseThrow();
  }

  private Hierarchy hierarchy(Naming naming, long firstSector) throws IOException {
    return new Hierarchy(
        tree, naming, made, firstSector, folder -> firstFileSectors.getOrDefault(folder, 0L));
  }

  /** Level by level, so that an image that is cut short keeps its top files longest. */
  private long placeFiles(long firstSector) {
    long next = firstSector;
    for (FileTree.Folder folder : tree.folders()) {
      firstFileSectors.put(folder, next);
      next += folder.fileSectors();
    }
    return next;
  }

  public long sectors() {
    return sectors;
  }

  public long firstFileSector() {
    return joliet.endSector();
  }

  public long sectorsWithParity() {
    return Parity.sectorsWith(sectors, parityPercent);
  }

  /**
   * Writes and syncs the image and its parity, and reads both back. {@code stamp} fills the system
   * area.
   */
  public Mastered writeTo(Path file, byte[] stamp, LongConsumer bytesDone) throws IOException {
    AtomicReference<String> whole = new AtomicReference<>("");
    String volume =
        writeAndCheck(file, stamp, bytesDone, List.of(back -> whole.set(back.sha256())));
    return new Mastered(sectorsWithParity(), requireNonNull(whole.get()), volume);
  }

  /** The same with no stamp, and with no digest but the one that the read-back needs. */
  public void writeTo(Path file) throws IOException {
    if (parityPercent == 0) {
      writeAndCheck(file, new byte[SECTOR], _ -> {}, List.of());
      return;
    }
    ParityWriter parity = new ParityWriter(sectors, parityPercent);
    try (FileChannel channel = FileChannel.open(file, CREATE, TRUNCATE_EXISTING, READ, WRITE);
        WriteBehind behind = new WriteBehind(channel);
        ImageOutput out = new ImageOutput(channel, parity::take, _ -> {})) {
      out.write(new byte[Iso.FIRST_DESCRIPTOR * SECTOR]);
      writeContent(out, new byte[SECTOR]);
      out.finish();
      behind.finishSoon();
      parity.appendTo(channel);
      channel.force(true);
    }
    ReadBack.of(file).requireSoundParity();
  }

  private String writeAndCheck(
      Path file, byte[] stamp, LongConsumer bytesDone, List<Parallel.Task<ReadBack>> more)
      throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, TRUNCATE_EXISTING, WRITE);
        WriteBehind behind = new WriteBehind(channel)) {
      String written = writeVolume(channel, stamp, bytesDone);
      List<Parallel.Task<ReadBack>> steps = new ArrayList<>(more);
      steps.add(back -> back.requireVolume(stamp, sectors, written));
      behind.finishSoon();
      if (parityPercent > 0) {
        Parity.add(file, parityPercent);
        steps.add(ReadBack::requireSoundParity);
      }
      channel.force(true);
      ReadBack back = ReadBack.of(file);
      Parallel.forEach(steps, steps.size(), step -> step.run(back));
      return written;
    }
  }

  private String writeVolume(FileChannel channel, byte[] stamp, LongConsumer bytesDone)
      throws IOException {
    for (int i = 0; i < Iso.FIRST_DESCRIPTOR; i++) {
      Channels.newOutputStream(channel).write(stamp);
    }
    long head = channel.position();
    MessageDigest digest = Sha256.newDigest();
    try (ImageOutput out =
        new ImageOutput(
            channel,
            (bytes, length) -> digest.update(bytes, 0, length),
            done -> bytesDone.accept(head + done))) {
      writeContent(out, new byte[SECTOR]);
      out.finish();
      return Sha256.hex(digest);
    }
  }

  /** With no stamp and no parity. */
  public String writeTo(OutputStream out) throws IOException {
    return writeTo(out, new byte[SECTOR], new byte[SECTOR]);
  }

  /**
   * Fills the unused sectors at each end with these, and returns the SHA-256 of all after the
   * system area.
   */
  public String writeTo(OutputStream file, byte[] head, byte[] tail) throws IOException {
    for (int i = 0; i < Iso.FIRST_DESCRIPTOR; i++) {
      file.write(head);
    }
    MessageDigest digest = Sha256.newDigest();
    writeContent(new DigestOutputStream(file, digest), tail);
    return Sha256.hex(digest);
  }

  private void writeContent(OutputStream out, byte[] tail) throws IOException {
    out.write(volumeDescriptor(1, primary));
    out.write(volumeDescriptor(2, joliet));
    out.write(descriptor(255).array());
    primary.writeTo(out);
    joliet.writeTo(out);
    byte[] zeros = new byte[SECTOR];
    for (FileTree.Folder folder : firstFileSectors.keySet()) {
      for (FileTree.Placed entry : tree.entriesOf(folder, 0)) {
        if (tree.isNew(entry.file())) {
          contents.write(entry.file(), out);
          out.write(zeros, 0, Math.floorMod(-entry.file().size(), SECTOR));
        }
      }
    }
    for (long sector = dataEnd; sector < sectors; sector++) {
      out.write(tail);
    }
  }

  private static ByteBuffer descriptor(int type) {
    ByteBuffer out = ByteBuffer.allocate(SECTOR);
    return out.put((byte) type).put(Iso.MAGIC.getBytes(US_ASCII)).put((byte) 1).put((byte) 0);
  }

  private byte[] volumeDescriptor(int type, Hierarchy tree) {
    Naming naming = tree.naming();
    ByteBuffer out = descriptor(type);
    putText(out, naming, "", 32); // system
    putText(out, naming, label, 32);
    Iso.putBoth32(out.position(80), base + sectors);
    if (naming == Naming.JOLIET) {
      out.put("%/E".getBytes(US_ASCII)); // UCS-2, level 3
    }
    Iso.putBoth16(out.position(120), 1); // volumes in the set
    Iso.putBoth16(out, 1); // this volume's number
    Iso.putBoth16(out, SECTOR);
    Iso.putBoth32(out, tree.pathTableBytes());
    out.putInt(140, Integer.reverseBytes((int) tree.pathTableSector(ByteOrder.LITTLE_ENDIAN)));
    out.putInt(148, (int) tree.pathTableSector(ByteOrder.BIG_ENDIAN));
    out.position(156).put(tree.rootRecord());
    for (String text : List.of("", "", "", "WEFT")) { // set, publisher, preparer, application
      putText(out, naming, text, 128);
    }
    for (int i = 0; i < 3; i++) { // copyright, abstract and bibliography files
      putText(out, naming, "", 37);
    }
    String never = "0".repeat(16);
    for (String time : List.of(TIME.format(made), TIME.format(made), never, never)) {
      out.put(time.getBytes(US_ASCII)).put((byte) 0); // made, changed, expires, takes effect
    }
    return out.put((byte) 1).array();
  }

  private static void putText(ByteBuffer out, Naming naming, String text, int width) {
    out.put((text + " ".repeat(width)).getBytes(naming.charset()), 0, width);
  }

  /**
   * A volume's image.
   *
   * @param volumeSha256 of what the parity volume covers, which is the same in each copy
   */
  public record Mastered(long sectors, String sha256, String volumeSha256) {}
}
