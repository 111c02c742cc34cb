package weft.chunks;

import com.github.luben.zstd.ZstdIOException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import weft.files.BlockInputStream;
import weft.files.Sha256;

/**
 * A content, read from its packs. In place of its end comes a {@link ChunkException} if it was
 * wrong.
 */
public final class LargeContent extends BlockInputStream {
  private static final int BUFFER = 128 << 10;

  private final RangeList list;
  private final InputStream in;
  private final MessageDigest digest = Sha256.newDigest();
  private long left;
  private boolean checked;

  /** Closing this closes the list, which must be that of the content with that digest. */
  public LargeContent(String sha256, RangeList list, Packs packs) throws IOException {
    if (!list.sha256().equals(sha256)) {
      list.close();
      throw new ChunkException("its range list is that of another content");
    }
    this.list = list;
    left = list.size();
    in = Compression.decompressing(new PackedContent(list, packs));
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    if (checked) {
      return -1;
    }
    int count;
    try {
      count = in.read(bytes, from, length);
    } catch (ZstdIOException _) {
      throw new ChunkException("one of its chunks cannot be unpacked");
    }
    digest.update(bytes, from, Math.max(0, count));
    left -= Math.max(0, count);
    checked = count < 0 && left == 0 && Sha256.hex(digest).equals(list.sha256());
    if (left < 0 || (count < 0 && !checked)) {
      throw new ChunkException("its chunks do not match its SHA-256");
    }
    return count;
  }

  @Override
  public long transferTo(OutputStream out) throws IOException {
    long start = left;
    byte[] buffer = new byte[BUFFER];
    for (int count; (count = read(buffer, 0, buffer.length)) >= 0; ) {
      out.write(buffer, 0, count);
    }
    return start;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
