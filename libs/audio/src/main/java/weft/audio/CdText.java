package weft.audio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Makes and reads CD-Text's packs: a header of 4 bytes, 12 of text, and a CRC. */
public final class CdText {
  public static final int PACK = 18;

  private static final int PAYLOAD = 12;
  private static final int SIZE_INFORMATION = 0x8F;
  private static final int MOST_PACKS = 256;
  private static final int LANGUAGES = 8;
  private static final int ENGLISH = 9;

  private final ByteArrayOutputStream packs = new ByteArrayOutputStream();
  private final byte[] counts = new byte[16];

  /** What a text says, with its pack type. */
  public enum Field {
    TITLE(0x80),
    PERFORMER(0x81),
    SONGWRITER(0x82),
    COMPOSER(0x83),
    ARRANGER(0x84),
    MESSAGE(0x85),
    CLOSED_INFO(0x8D),
    /** The disc's catalogue number, and each track's ISRC. */
    CODE(0x8E);

    private final int type;

    Field(int type) {
      this.type = type;
    }
  }

  private CdText() {}

  /**
   * One block in English and Latin-1. {@code texts} has the disc's, and then each track's. Empty if
   * they hold only codes.
   */
  public static ByteBuffer of(List<Map<Field, String>> texts, int firstTrack) throws IOException {
    CdText block = new CdText();
    for (Field field : Field.values()) {
      if (texts.stream().anyMatch(text -> !text.getOrDefault(field, "").isEmpty())
          && (field != Field.CODE || block.packs.size() > 0)) {
        block.addField(field, texts, firstTrack);
      }
    }
    if (block.packs.size() > 0) {
      block.addSizes(firstTrack, firstTrack + texts.size() - 2);
    }
    return ByteBuffer.wrap(block.packs.toByteArray());
  }

  /**
   * A file of packs, with or without the header of READ TOC or a final zero. A pack whose CRC is
   * zero gets its own.
   */
  public static ByteBuffer read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LANGUAGES * MOST_PACKS * PACK + 6);
    }
    int start = bytes.length % PACK >= 4 ? 4 : 0;
    if (bytes.length < PACK
        || (bytes.length - start) % PACK > 1
        || bytes.length / PACK > LANGUAGES * MOST_PACKS) {
      throw new IOException(
          file
              + ": it is not 1 to 2,048 CD-Text packs of 18 bytes; `cdrecord -vv -toc` saves such a file from a disc");
    }
    byte[] packs = Arrays.copyOfRange(bytes, start, start + bytes.length / PACK * PACK);
    ByteBuffer view = ByteBuffer.wrap(packs);
    for (int at = 0; at < packs.length; at += PACK) {
      if ((packs[at] & 0xF0) != 0x80
          || (view.getChar(at + 16) != 0 && view.getChar(at + 16) != crc(packs, at))) {
        throw new IOException(
            file
                + ": pack "
                + (at / PACK + 1)
                + " is no CD-Text, or does not match its CRC; save the file again");
      }
      view.putChar(at + 16, crc(packs, at));
    }
    return view;
  }

  /**
   * The strings run on from pack to pack. Each pack says whose string it starts in, and how far
   * into it.
   */
  private void addField(Field field, List<Map<Field, String>> texts, int firstTrack)
      throws IOException {
    ByteBuffer payload = ByteBuffer.allocate(PAYLOAD);
    int track = 0;
    int position = 0;
    for (int n = 0; n < texts.size(); n++) {
      byte[] bytes = latin1(texts.get(n).getOrDefault(field, "") + "\0");
      for (int at = 0; at < bytes.length; at++) {
        if (payload.position() == 0) {
          track = n == 0 ? 0 : firstTrack + n - 1;
          position = Math.min(at, 15);
        }
        if (!payload.put(bytes[at]).hasRemaining()
            || (n == texts.size() - 1 && at == bytes.length - 1)) {
          add(field.type, track, position, payload.clear());
          payload = ByteBuffer.allocate(PAYLOAD);
        }
      }
    }
  }

  private void addSizes(int firstTrack, int lastTrack) throws IOException {
    ByteBuffer sizes =
        ByteBuffer.allocate(3 * PAYLOAD)
            .put(1, (byte) firstTrack)
            .put(2, (byte) lastTrack)
            .put(4, counts)
            .put(19, (byte) 3);
    sizes.put(20, (byte) (packs.size() / PACK + 2)).put(28, (byte) ENGLISH);
    for (int part = 0; part < 3; part++) {
      add(SIZE_INFORMATION, part, 0, sizes.slice(part * PAYLOAD, PAYLOAD));
    }
  }

  private void add(int type, int track, int position, ByteBuffer payload) throws IOException {
    int sequence = packs.size() / PACK;
    if (sequence == MOST_PACKS) {
      throw new IOException("the CD-Text is over the 3,036 bytes that a disc holds; shorten it");
    }
    byte[] pack = new byte[PACK];
    ByteBuffer.wrap(pack)
        .put((byte) type)
        .put((byte) track)
        .put((byte) sequence)
        .put((byte) position)
        .put(payload)
        .putChar(crc(pack, 0));
    packs.writeBytes(pack);
    counts[type & 0x0F]++;
  }

  /** Word processors' quotes and dashes become plain ones. */
  private static byte[] latin1(String text) throws IOException {
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFC)
            .replaceAll("[\u2018\u2019]", "'")
            .replaceAll("[\u201C\u201D]", "\"")
            .replaceAll("[\u2010-\u2014]", "-")
            .replace("\u2026", "...");
    if (!ISO_8859_1.newEncoder().canEncode(plain)) {
      throw new IOException(
          "CD-Text is Latin-1, which cannot spell '"
              + text.replace("\0", "")
              + "'; respell it, or give ready packs with textfile=");
    }
    return plain.getBytes(ISO_8859_1);
  }

  private static char crc(byte[] packs, int start) {
    int crc = 0;
    for (int at = start; at < start + PACK - 2; at++) {
      int top = ((crc >> 8) ^ packs[at]) & 0xFF;
      top ^= top >> 4;
      crc = (crc << 8) ^ (top << 12) ^ (top << 5) ^ top;
    }
    return (char) ~crc;
  }
}
