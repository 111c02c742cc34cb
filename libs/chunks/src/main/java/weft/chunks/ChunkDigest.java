package weft.chunks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import weft.files.Sha256;

/** A chunk's SHA-256. It is no string, since a file can have a million chunks. */
public record ChunkDigest(long first, long second, long third, long fourth) {
  public static final int BYTES = 32;

  public static ChunkDigest of(byte[] content, int from, int length) {
    MessageDigest digest = Sha256.newDigest();
    digest.update(content, from, length);
    return read(ByteBuffer.wrap(digest.digest()));
  }

  public static ChunkDigest read(ByteBuffer bytes) {
    return new ChunkDigest(bytes.getLong(), bytes.getLong(), bytes.getLong(), bytes.getLong());
  }

  /** The digests, one behind the other. */
  public static byte[] join(List<ChunkDigest> digests) {
    ByteBuffer bytes = ByteBuffer.allocate(digests.size() * BYTES);
    digests.forEach(digest -> bytes.put(digest.bytes()));
    return bytes.array();
  }

  /** Up to {@code most} of those that {@link #join} wrote. None is left if there are fewer. */
  public static List<ChunkDigest> readSome(InputStream in, int most) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(most * BYTES));
    if (bytes.remaining() % BYTES != 0) {
      throw new ChunkException("the list of chunks ends inside a SHA-256, which has 32 bytes");
    }
    List<ChunkDigest> digests = new ArrayList<>();
    while (bytes.hasRemaining()) {
      digests.add(read(bytes));
    }
    return digests;
  }

  public byte[] bytes() {
    return ByteBuffer.allocate(BYTES)
        .putLong(first)
        .putLong(second)
        .putLong(third)
        .putLong(fourth)
        .array();
  }

  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes());
  }
}
