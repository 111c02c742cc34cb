package weft.chunks;

import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import weft.files.BlockInputStream;
import weft.files.Sha256;

/**
 * A content, read from its packs. In place of its end comes a {@link ChunkException} if it was
 * wrong.
 */
public final class LargeContent extends BlockInputStream {
  private final RangeList list;
  private final StoredChunks chunks;
  private final MessageDigest digest = Sha256.newDigest();
  private byte[] chunk = {};
  private int at;
  private int end;
  private long size;
  private boolean checked;

  /** Closing this closes the list, which must be that of the content with that digest. */
  public LargeContent(String sha256, RangeList list, Packs packs) throws IOException {
    if (!list.sha256().equals(sha256)) {
      list.close();
      throw new ChunkException("its range list is that of another content");
    }
    this.list = list;
    chunks = new StoredChunks(list, packs);
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, end - at);
    System.arraycopy(chunk, at, bytes, from, count);
    at += count;
    return count;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    long count = 0;
    for (; fill(); at = end) {
      out.write(chunk, at, end - at);
      count += end - at;
    }
    return count;
  }

  /** False at the end. */
  private boolean fill() throws IOException {
    if (at < end || checked) {
      return !checked;
    }
    Chunk next = chunks.next();
    if (next == null) {
      require(size == list.size() && Sha256.hex(digest).equals(list.sha256()));
      checked = true;
      return false;
    }
    chunk = chunks.read();
    at = 0;
    end = next.size();
    size += end;
    digest.update(chunk, 0, end);
    return true;
  }

  private static void require(boolean matches) throws ChunkException {
    if (!matches) {
      throw new ChunkException("its chunks do not match its SHA-256");
    }
  }

  @Override
  public void close() throws IOException {
    chunks.close();
  }
}
