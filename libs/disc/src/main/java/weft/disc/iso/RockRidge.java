package weft.disc.iso;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** The system use entries that give a directory record its exact name and mode. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer is allocated here, so it starts at 0.
final class RockRidge {

  private static final int NAME_BYTES_PER_ENTRY = 250;
  private static final int CONTINUES = 1;
  private static final int CURRENT = 2;
  private static final int PARENT = 4;
  private static final int ROOT = 8;

  private RockRidge() {}

  /** Opens the root's first record, and tells readers that the rest is there. */
  static byte[] marker() {
    return entry("SP", 3).put(new byte[] {(byte) 0xBE, (byte) 0xEF, 0}).array();
  }

  /** Names the version of Rock Ridge, once, in the root. */
  static byte[] version() {
    byte[] id = "RRIP_1991A".getBytes(US_ASCII);
    byte[] about = "POSIX NAMES AND MODES".getBytes(US_ASCII);
    byte[] source = "ROCK RIDGE 1.10".getBytes(US_ASCII);
    ByteBuffer entry = entry("ER", 4 + id.length + about.length + source.length);
    entry.put(new byte[] {(byte) id.length, (byte) about.length, (byte) source.length, 1});
    return entry.put(id).put(about).put(source).array();
  }

  /** Everything belongs to user and group 0. */
  static byte[] attributes(int mode, int links) {
    ByteBuffer entry = entry("PX", 32);
    Iso.putBoth32(entry, mode);
    Iso.putBoth32(entry, links);
    return entry.array();
  }

  /** One time for modification, access and change. */
  static byte[] times(byte[] time) {
    return entry("TF", 1 + 3 * time.length).put((byte) 0x0E).put(time).put(time).put(time).array();
  }

  static byte[] name(String name) {
    byte[] bytes = name.getBytes(UTF_8);
    ByteArrayOutputStream entries = new ByteArrayOutputStream();
    for (int at = 0; at < bytes.length; at += NAME_BYTES_PER_ENTRY) {
      int length = Math.min(NAME_BYTES_PER_ENTRY, bytes.length - at);
      byte continues = (byte) (at + length < bytes.length ? 1 : 0);
      entries.writeBytes(entry("NM", 1 + length).put(continues).put(bytes, at, length).array());
    }
    return entries.toByteArray();
  }

  /**
   * A link's target, step by step. Each entry but the last ends inside a step that is to be
   * continued, since readers disagree on whether a slash lies between two entries.
   */
  static byte[] target(String target) {
    if (target.isEmpty()) {
      return new byte[0];
    }
    ByteArrayOutputStream entries = new ByteArrayOutputStream();
    ByteBuffer steps = ByteBuffer.allocate(NAME_BYTES_PER_ENTRY);
    String[] names = target.equals("/") ? new String[] {""} : target.split("/", -1);
    for (int i = 0; i < names.length; i++) {
      int flags =
          switch (names[i]) {
            case "" -> i == 0 ? ROOT : 0;
            case "." -> CURRENT;
            case ".." -> PARENT;
            default -> 0;
          };
      ByteBuffer rest = ByteBuffer.wrap(flags == 0 ? names[i].getBytes(UTF_8) : new byte[0]);
      while (rest.remaining() + 4 > steps.remaining()) {
        int part = Math.max(0, Math.min(rest.remaining() - 1, steps.remaining() - 2));
        steps.put((byte) CONTINUES).put((byte) part).put(rest.slice(rest.position(), part));
        rest.position(rest.position() + part);
        entries.writeBytes(
            entry("SL", 1 + steps.position()).put((byte) CONTINUES).put(steps.flip()).array());
        steps.clear();
      }
      steps.put((byte) flags).put((byte) rest.remaining()).put(rest);
    }
    entries.writeBytes(entry("SL", 1 + steps.position()).put((byte) 0).put(steps.flip()).array());
    return entries.toByteArray();
  }

  /** Points to entries that did not fit into their record. */
  static byte[] continuation(long sector, int offset, int length) {
    ByteBuffer entry = entry("CE", 24);
    Iso.putBoth32(entry, sector);
    Iso.putBoth32(entry, offset);
    Iso.putBoth32(entry, length);
    return entry.array();
  }

  private static ByteBuffer entry(String signature, int payload) {
    return ByteBuffer.allocate(4 + payload)
        .put(signature.getBytes(US_ASCII))
        .put((byte) (4 + payload))
        .put((byte) 1);
  }
}
