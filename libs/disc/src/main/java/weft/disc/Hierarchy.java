package weft.disc;

import static java.util.Objects.requireNonNull;
import static weft.disc.Iso.SECTOR;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * One of an image's two directory trees, with its path tables. Both trees point to the same file
 * data. Deep directories stay where they are, and are not relocated.
 */
final class Hierarchy {
  private static final int MAX_RECORD = 254;
  private static final byte[] SELF = {0};
  private static final byte[] PARENT = {1};

  private final Naming naming;
  private final OffsetDateTime made;
  private final ToLongFunction<Node> fileSectors;
  private final List<Directory> directories = new ArrayList<>();
  private final Map<Node, Directory> byNode = new HashMap<>();
  private final long firstSector;
  private final int pathTableBytes;
  private final long endSector;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Child(Node node, byte[] identifier) {}

  private static final class Directory {
    final Node node;
    final byte[] identifier;
    final int number;
    final List<Child> children = new ArrayList<>();
    long sector;
    int size;

    Directory(Node node, byte[] identifier, int number) {
      this.node = node;
      this.identifier = identifier;
      this.number = number;
    }
  }

  /** Lays the tree out from {@code firstSector}. Files need their places only for writing. */
  Hierarchy(
      Node root,
      Naming naming,
      OffsetDateTime made,
      long firstSector,
      ToLongFunction<Node> fileSectors) {
    this.naming = naming;
    this.made = made;
    this.firstSector = firstSector;
    this.fileSectors = fileSectors;
    add(root, SELF);
    // Level by level, which is the order of a path table.
    for (int i = 0; i < directories.size(); i++) {
      for (var child : naming.nameChildren(directories.get(i).node).entrySet()) {
        byte[] identifier = naming.identifier(child.getKey(), child.getValue());
        directories.get(i).children.add(new Child(child.getValue(), identifier));
        if (child.getValue().isDirectory()) {
          add(child.getValue(), identifier);
        }
      }
    }
    pathTableBytes = pathTable(ByteOrder.BIG_ENDIAN).length;
    long next = firstSector + 2 * Iso.sectorsFor(pathTableBytes);
    // No record's length depends on an address, so a trial run gives each directory's size.
    for (Directory directory : directories) {
      Packer longNames = new Packer();
      directory.sector = next;
      directory.size = records(directory, longNames).length;
      next += (directory.size + longNames.finish().length) / SECTOR;
    }
    endSector = next;
  }

  private void add(Node node, byte[] identifier) {
    Directory directory = new Directory(node, identifier, directories.size() + 1);
    directories.add(directory);
    byNode.put(node, directory);
  }

  Naming naming() {
    return naming;
  }

  long endSector() {
    return endSector;
  }

  int pathTableBytes() {
    return pathTableBytes;
  }

  long pathTableSector(ByteOrder order) {
    return firstSector + (order.equals(ByteOrder.BIG_ENDIAN) ? Iso.sectorsFor(pathTableBytes) : 0);
  }

  /** The record that a volume descriptor holds. */
  byte[] rootRecord() {
    return record(directories.getFirst().node, SELF, new byte[0]);
  }

  void writeTo(OutputStream out) throws IOException {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      out.write(pathTable(order));
      out.write(new byte[Math.floorMod(-pathTableBytes, SECTOR)]);
    }
    for (Directory directory : directories) {
      Packer longNames = new Packer();
      out.write(records(directory, longNames));
      out.write(longNames.finish());
    }
  }

  private byte[] pathTable(ByteOrder order) {
    ByteArrayOutputStream table = new ByteArrayOutputStream();
    for (Directory directory : directories) {
      byte[] identifier = directory.identifier;
      ByteBuffer entry = ByteBuffer.allocate(even(8 + identifier.length)).order(order);
      entry.put((byte) identifier.length).put((byte) 0).putInt((int) directory.sector);
      entry.putShort((short) directoryOf(directory.node.parent()).number).put(identifier);
      table.writeBytes(entry.array());
    }
    return table.toByteArray();
  }

  /** Names too long for a record go to {@code longNames}, whose sectors follow the directory. */
  private byte[] records(Directory directory, Packer longNames) {
    Node node = directory.node;
    Packer records = new Packer();
    byte[] own = attributes(node);
    if (node.isRoot() && naming == Naming.PRIMARY) {
      own = join(RockRidge.marker(), own, RockRidge.version());
    }
    records.add(record(node, SELF, own));
    records.add(record(node.parent(), PARENT, attributes(node.parent())));
    for (Child entry : directory.children) {
      Node child = entry.node();
      byte[] identifier = entry.identifier();
      byte[] attributes = attributes(child);
      byte[] name =
          naming == Naming.PRIMARY
              ? join(RockRidge.name(child.name()), RockRidge.target(child.target()))
              : new byte[0];
      if (even(33 + identifier.length) + attributes.length + name.length > MAX_RECORD) {
        int at = longNames.add(name);
        long sector = directory.sector + (directory.size + at) / SECTOR;
        name = RockRidge.continuation(sector, at % SECTOR, name.length);
      }
      long offset = 0;
      do {
        records.add(record(child, identifier, join(attributes, name), offset));
        offset += Iso.MAX_EXTENT_BYTES;
      } while (!child.isDirectory() && offset < child.file().size());
    }
    return records.finish();
  }

  private byte[] attributes(Node node) {
    return naming == Naming.PRIMARY
        ? join(RockRidge.attributes(node), RockRidge.times(timeOf(node)))
        : new byte[0];
  }

  private byte[] record(Node node, byte[] identifier, byte[] systemUse) {
    return record(node, identifier, systemUse, 0);
  }

  /** Of the extent that starts {@code offset} bytes into the file. */
  private byte[] record(Node node, byte[] identifier, byte[] systemUse, long offset) {
    int systemUseAt = even(33 + identifier.length);
    ByteBuffer record = ByteBuffer.allocate(even(systemUseAt + systemUse.length));
    record.put((byte) record.capacity()).put((byte) 0);
    boolean isDirectory = node.isDirectory();
    Iso.putBoth32(
        record,
        isDirectory ? directoryOf(node).sector : fileSectors.applyAsLong(node) + offset / SECTOR);
    long rest = isDirectory ? directoryOf(node).size : node.file().size() - offset;
    Iso.putBoth32(record, Math.min(rest, Iso.MAX_EXTENT_BYTES));
    record
        .put(timeOf(node))
        .put((byte) (isDirectory ? 2 : rest > Iso.MAX_EXTENT_BYTES ? Iso.MORE_EXTENTS : 0))
        .putShort((short) 0);
    Iso.putBoth16(record, 1);
    record.put((byte) identifier.length).put(identifier);
    return record.put(systemUseAt, systemUse).array();
  }

  private Directory directoryOf(Node node) {
    return requireNonNull(byNode.get(node));
  }

  /** The year is one byte, from 1900. */
  private byte[] timeOf(Node node) {
    OffsetDateTime utc =
        node.modified()
            .map(time -> time.atOffset(ZoneOffset.UTC))
            .filter(time -> time.getYear() >= 1900 && time.getYear() < 1900 + 256)
            .orElse(made);
    return new byte[] {
      (byte) (utc.getYear() - 1900),
      (byte) utc.getMonthValue(),
      (byte) utc.getDayOfMonth(),
      (byte) utc.getHour(),
      (byte) utc.getMinute(),
      (byte) utc.getSecond(),
      0
    };
  }

  private static int even(int length) {
    return length + (length & 1);
  }

  private static byte[] join(byte[]... parts) {
    int length = 0;
    for (byte[] part : parts) {
      length += part.length;
    }
    byte[] joined = new byte[length];
    int at = 0;
    for (byte[] part : parts) {
      System.arraycopy(part, 0, joined, at, part.length);
      at += part.length;
    }
    return joined;
  }

  /** Fills sectors with pieces, none of which may cross a sector's end. */
  private static final class Packer {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    /** Returns the piece's offset. */
    int add(byte[] piece) {
      if (bytes.size() % SECTOR + piece.length > SECTOR) {
        pad();
      }
      bytes.writeBytes(piece);
      return bytes.size() - piece.length;
    }

    byte[] finish() {
      pad();
      return bytes.toByteArray();
    }

    private void pad() {
      bytes.writeBytes(new byte[Math.floorMod(-bytes.size(), SECTOR)]);
    }
  }
}
