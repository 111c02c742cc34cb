package weft.disc.iso;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import weft.disc.parity.SectorSource;

/** One entry of a directory as it was read, with its Rock Ridge name and mode. */
public record DirectoryRecord(String name, long sector, long size, int mode, boolean continues) {

  /** Whether a record is "." or "..". */
  static boolean isLink(ByteBuffer record) {
    return record.get(32) == 1 && (record.get(33) & 0xFE) == 0;
  }

  /** Trusts nothing in {@code record} but that it has at least 34 bytes. */
  public static DirectoryRecord parse(ByteBuffer record, SectorSource disc) throws IOException {
    int identifier = Byte.toUnsignedInt(record.get(32));
    SystemUse found = new SystemUse();
    found.scan(record, 33 + (identifier | 1), record.limit());
    // We write at most one continuation, so following only one rules out a loop.
    if (found.moreLength > 0) {
      if (found.moreOffset + found.moreLength > Iso.SECTOR) {
        throw damaged();
      }
      ByteBuffer more = ByteBuffer.wrap(disc.read(found.moreSector, 1));
      found.scan(more, (int) found.moreOffset, (int) (found.moreOffset + found.moreLength));
    }
    int type = found.mode & Iso.TYPE_BITS;
    if (type != Iso.DIRECTORY && type != Iso.REGULAR && type != Iso.SYMBOLIC_LINK) {
      throw damaged();
    }
    return new DirectoryRecord(
        found.name(),
        Iso.both32(record, 2),
        Iso.both32(record, 10),
        found.mode,
        (record.get(25) & Iso.MORE_EXTENTS) != 0);
  }

  /** We write a file's extents one behind the other. */
  DirectoryRecord joinedWith(DirectoryRecord next) throws Unreadable {
    if (size % Iso.SECTOR != 0 || next.sector != sector + size / Iso.SECTOR || next.mode != mode) {
      throw damaged();
    }
    return new DirectoryRecord(name, sector, size + next.size, mode, next.continues);
  }

  public boolean isSymbolicLink() {
    return (mode & Iso.TYPE_BITS) == Iso.SYMBOLIC_LINK;
  }

  public boolean isDirectory() {
    return (mode & Iso.TYPE_BITS) == Iso.DIRECTORY;
  }

  public boolean isExecutable() {
    return (mode & 0100) != 0;
  }

  public static Unreadable damaged() {
    return new Unreadable("a directory entry is damaged");
  }

  private static final class SystemUse {
    private final ByteArrayOutputStream name = new ByteArrayOutputStream();
    private int mode;
    private long moreSector;
    private long moreOffset;
    private long moreLength;

    void scan(ByteBuffer area, int start, int end) throws Unreadable {
      int at = start;
      while (at + 4 <= end) {
        int length = Byte.toUnsignedInt(area.get(at + 2));
        if (length < 5 || at + length > end) {
          throw damaged();
        }
        byte[] bytes = new byte[length];
        area.get(at, bytes);
        ByteBuffer entry = ByteBuffer.wrap(bytes);
        switch (new String(bytes, 0, 2, US_ASCII)) {
          case "NM" -> name.write(bytes, 5, length - 5);
          case "PX" -> mode = (int) Iso.both32(entry, 4);
          case "CE" -> {
            moreSector = Iso.both32(entry, 4);
            moreOffset = Iso.both32(entry, 12);
            moreLength = Iso.both32(entry, 20);
          }
          default -> {}
        }
        at += length;
      }
    }

    String name() throws Unreadable {
      try {
        String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(name.toByteArray())).toString();
        if (Iso.isName(text)) {
          return text;
        }
      } catch (CharacterCodingException e) {
        throw new Unreadable("a directory entry's name is not UTF-8", e);
      }
      throw new Unreadable("a directory entry's name is not a file name");
    }
  }
}
