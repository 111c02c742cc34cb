package weft.disc;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static weft.disc.Iso.SECTOR;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;

/** An ISO 9660 image with Rock Ridge and Joliet: laid out first, then written in one pass. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, so it starts at 0.
final class IsoImage {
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
  private final Map<Node, Long> fileSectors = new LinkedHashMap<>();
  private final long dataEnd;

  /** The label is at most 16 capitals, digits and underscores. */
  IsoImage(String label, Instant made, List<IsoFile> files) throws IOException {
    this.label = label;
    this.made = made.atOffset(ZoneOffset.UTC);
    Node root = Node.rootOf(files);
    primary = hierarchy(root, Naming.PRIMARY, Iso.FIRST_DESCRIPTOR + DESCRIPTORS);
    joliet = hierarchy(root, Naming.JOLIET, primary.endSector());
    dataEnd = placeFiles(root, joliet.endSector());
  }

  private Hierarchy hierarchy(Node root, Naming naming, long firstSector) {
    return new Hierarchy(
        root, naming, made, firstSector, file -> fileSectors.getOrDefault(file, 0L));
  }

  /** Level by level, so that an image that is cut short keeps its top files longest. */
  private long placeFiles(Node root, long firstSector) {
    long next = firstSector;
    Queue<Node> waiting = new ArrayDeque<>(List.of(root));
    while (!waiting.isEmpty()) {
      Node node = waiting.remove();
      waiting.addAll(node.children());
      if (!node.isDirectory()) {
        fileSectors.put(node, next);
        next += Iso.sectorsFor(node.file().size());
      }
    }
    return next;
  }

  long sectors() {
    long least = Math.max(dataEnd + TRAILING_SECTORS, MIN_SECTORS);
    return Math.ceilDiv(least, SECTORS_PER_BLOCK) * SECTORS_PER_BLOCK;
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(new byte[Iso.FIRST_DESCRIPTOR * SECTOR]);
    out.write(volumeDescriptor(1, primary));
    out.write(volumeDescriptor(2, joliet));
    out.write(descriptor(255).array());
    primary.writeTo(out);
    joliet.writeTo(out);
    for (Node node : fileSectors.keySet()) {
      node.file().content().writeTo(out);
      out.write(new byte[Math.floorMod(-node.file().size(), SECTOR)]);
    }
    out.write(new byte[(int) (sectors() - dataEnd) * SECTOR]);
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
    Iso.putBoth32(out.position(80), sectors());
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
}
