package weft.disc.iso;

import static java.util.Objects.requireNonNull;
import static weft.disc.iso.Iso.SECTOR;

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
import java.util.Optional;
import java.util.function.ToLongFunction;
import weft.scratch.Scratch;

/**
 * One of an image's two directory trees, with its path tables. Both trees point to the same file
 * data. Deep directories stay where they are, and are not relocated.
 */
final class Hierarchy {
  private static final int MAX_RECORD = 254;
  private static final int LARGEST_IN_MEMORY = 20_000;
  private static final byte[] SELF = {0};
  private static final byte[] PARENT = {1};
  private static final byte[] NOTHING = {};

  private final FileTree tree;
  private final Naming naming;
  private final OffsetDateTime made;
  private final ToLongFunction<FileTree.Folder> firstFileSectors;
  private final List<Directory> directories = new ArrayList<>();
  private final Map<FileTree.Folder, Directory> byFolder = new HashMap<>();
  private final long firstSector;
  private final int pathTableBytes;
  private final long endSector;

  private static final class Directory {
    final FileTree.Folder folder;
    final byte[] identifier;
    final int number;
    long sector;
    long size;
    long longNamesSize;

    Directory(FileTree.Folder folder, byte[] identifier, int number) {
      this.folder = folder;
      this.identifier = identifier;
      this.number = number;
    }
  }

  /** Lays the tree out from {@code firstSector}. Files need their places only for writing. */
  Hierarchy(
      FileTree tree,
      Naming naming,
      OffsetDateTime made,
      long firstSector,
      ToLongFunction<FileTree.Folder> firstFileSectors)
      throws IOException {
    this.tree = tree;
    this.naming = naming;
    this.made = made;
    this.firstSector = firstSector;
    this.firstFileSectors = firstFileSectors;
    directoryOf(tree.root(), SELF);
    // No record's length depends on an address, so a trial run gives each directory's size. It
    // meets the directories level by level, which is the order of a path table.
    for (int i = 0; i < directories.size(); i++) {
      Directory directory = directories.get(i);
      Packer records = Packer.counting();
      Packer longNames = Packer.counting();
      write(directory, records, longNames);
      directory.size = records.size;
      directory.longNamesSize = longNames.size;
    }
    pathTableBytes = pathTable(ByteOrder.BIG_ENDIAN).length;
    long next = firstSector + 2 * Iso.sectorsFor(pathTableBytes);
    for (Directory directory : directories) {
      directory.sector = next;
      next += (directory.size + directory.longNamesSize) / SECTOR;
    }
    endSector = next;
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
    return record(directories.getFirst(), SELF, NOTHING);
  }

  void writeTo(OutputStream out) throws IOException {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      out.write(pathTable(order));
      out.write(new byte[Math.floorMod(-pathTableBytes, SECTOR)]);
    }
    for (Directory directory : directories) {
      write(directory, new Packer(out), Packer.counting());
      if (directory.longNamesSize > 0) {
        write(directory, Packer.counting(), new Packer(out));
      }
    }
  }

  private byte[] pathTable(ByteOrder order) {
    ByteArrayOutputStream table = new ByteArrayOutputStream();
    for (Directory directory : directories) {
      byte[] identifier = directory.identifier;
      ByteBuffer entry = ByteBuffer.allocate(even(8 + identifier.length)).order(order);
      entry.put((byte) identifier.length).put((byte) 0).putInt((int) directory.sector);
      entry.putShort((short) parentOf(directory).number).put(identifier);
      table.writeBytes(entry.array());
    }
    return table.toByteArray();
  }

  /** Names too long for a record go to {@code longNames}, whose sectors follow the directory. */
  private void write(Directory directory, Packer records, Packer longNames) throws IOException {
    FileTree.Folder folder = directory.folder;
    byte[] own = attributes(folder.own(), folder.links());
    if (directory.number == 1 && naming == Naming.PRIMARY) {
      own = join(RockRidge.marker(), own, RockRidge.version());
    }
    records.add(record(directory, SELF, own));
    records.add(
        record(
            parentOf(directory),
            PARENT,
            attributes(folder.parent().own(), folder.parent().links())));
    try (Scratch scratch =
        folder.size() > LARGEST_IN_MEMORY ? Scratch.onDisk() : Scratch.inMemory()) {
      for (Naming.Named entry :
          naming.name(tree.entriesOf(folder, firstFileSectors.applyAsLong(folder)), scratch)) {
        write(directory, entry, records, longNames);
      }
    }
    records.pad();
    longNames.pad();
  }

  private void write(Directory parent, Naming.Named entry, Packer records, Packer longNames)
      throws IOException {
    IsoFile file = entry.entry().file();
    byte[] identifier = naming.identifier(entry);
    Directory directory =
        file.isDirectory() ? directoryOf(parent.folder.subfolder(file.name()), identifier) : null;
    byte[] attributes = attributes(file, directory == null ? 1 : directory.folder.links());
    byte[] name =
        naming == Naming.PRIMARY
            ? join(RockRidge.name(file.name()), RockRidge.target(file.target()))
            : NOTHING;
    if (even(33 + identifier.length) + attributes.length + name.length > MAX_RECORD) {
      long at = longNames.add(name);
      name =
          RockRidge.continuation(
              parent.sector + (parent.size + at) / SECTOR, (int) (at % SECTOR), name.length);
    }
    byte[] systemUse = join(attributes, name);
    if (directory != null) {
      records.add(record(directory, identifier, systemUse));
      return;
    }
    long offset = 0;
    do {
      records.add(
          record(
              file,
              entry.entry().sector() + offset / SECTOR,
              file.size() - offset,
              identifier,
              systemUse));
      offset += Iso.MAX_EXTENT_BYTES;
    } while (offset < file.size());
  }

  private byte[] attributes(IsoFile file, int links) {
    return naming == Naming.PRIMARY
        ? join(RockRidge.attributes(file.mode(), links), RockRidge.times(timeOf(file)))
        : NOTHING;
  }

  private byte[] record(Directory directory, byte[] identifier, byte[] systemUse) {
    return record(directory.folder.own(), directory.sector, directory.size, identifier, systemUse);
  }

  /**
   * Of the extent that starts at that sector, with {@code rest} bytes of the file still to come.
   */
  private byte[] record(IsoFile file, long sector, long rest, byte[] identifier, byte[] systemUse) {
    int systemUseAt = even(33 + identifier.length);
    ByteBuffer record = ByteBuffer.allocate(even(systemUseAt + systemUse.length));
    record.put((byte) record.capacity()).put((byte) 0);
    Iso.putBoth32(record, sector);
    Iso.putBoth32(record, Math.min(rest, Iso.MAX_EXTENT_BYTES));
    record
        .put(timeOf(file))
        .put((byte) (file.isDirectory() ? 2 : rest > Iso.MAX_EXTENT_BYTES ? Iso.MORE_EXTENTS : 0))
        .putShort((short) 0);
    Iso.putBoth16(record, 1);
    record.put((byte) identifier.length).put(identifier);
    return record.put(systemUseAt, systemUse).array();
  }

  /** The first call for a folder gives it its number. */
  private Directory directoryOf(FileTree.Folder folder, byte[] identifier) {
    return byFolder.computeIfAbsent(
        folder,
        _ -> {
          directories.add(new Directory(folder, identifier, directories.size() + 1));
          return directories.getLast();
        });
  }

  private Directory parentOf(Directory directory) {
    return requireNonNull(byFolder.get(directory.folder.parent()));
  }

  /** The year is one byte, from 1900. */
  private byte[] timeOf(IsoFile file) {
    OffsetDateTime utc =
        Optional.ofNullable(file.modified())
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
    ByteArrayOutputStream joined = new ByteArrayOutputStream(MAX_RECORD);
    for (byte[] part : parts) {
      joined.writeBytes(part);
    }
    return joined.toByteArray();
  }

  /** Fills sectors with pieces, none of which may cross a sector's end. */
  private static final class Packer {
    private final OutputStream out;
    private long size;

    Packer(OutputStream out) {
      this.out = out;
    }

    static Packer counting() {
      return new Packer(OutputStream.nullOutputStream());
    }

    /** Returns the piece's offset. */
    long add(byte[] piece) throws IOException {
      if (size % SECTOR + piece.length > SECTOR) {
        pad();
      }
      out.write(piece);
      size += piece.length;
      return size - piece.length;
    }

    void pad() throws IOException {
      byte[] zeros = new byte[Math.floorMod(-size, SECTOR)];
      out.write(zeros);
      size += zeros.length;
    }
  }
}
