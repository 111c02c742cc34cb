package weft.chunks;

import java.util.LinkedHashMap;
import java.util.zip.CRC32C;

/**
 * The CRCs of chunks that have just been read from the disk and matched their SHA-256. When they
 * are read once more, only an accident can have changed them, and a CRC finds that ten times as
 * fast.
 */
public final class CheckedChunks {
  /** About 2 GB of chunks, in 3 MB. */
  private static final int MOST = 32_768;

  private final LinkedHashMap<ChunkDigest, Integer> crcs = new LinkedHashMap<>();

  void add(Chunk chunk, byte[] bytes) {
    int crc = crc(bytes, 0, chunk.size());
    synchronized (crcs) {
      crcs.put(chunk.digest(), crc);
      if (crcs.size() > MOST) {
        crcs.pollFirstEntry();
      }
    }
  }

  /** Whether the bytes are that chunk. A CRC serves once. */
  boolean isAt(Chunk chunk, byte[] bytes, int from) {
    Integer known;
    synchronized (crcs) {
      known = crcs.remove(chunk.digest());
    }
    return known == null
        ? ChunkDigest.of(bytes, from, chunk.size()).equals(chunk.digest())
        : known == crc(bytes, from, chunk.size());
  }

  private static int crc(byte[] bytes, int from, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }
}
