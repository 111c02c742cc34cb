package weft.chunks;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Streams in zstd's format. They must be closed, which also closes the stream below. */
public final class Compression {
  /** As HTTP names it. */
  public static final String ENCODING = "zstd";

  /** 8 MiB, which RFC 9659 sets for HTTP. */
  private static final int WINDOW_LOG = 23;

  private static final int FASTEST = 1;

  private Compression() {}

  public static OutputStream compressing(OutputStream out) throws IOException {
    return new ZstdOutputStreamNoFinalizer(out, FASTEST);
  }

  public static InputStream decompressing(InputStream in) throws IOException {
    return new ZstdInputStreamNoFinalizer(in).setLongMax(WINDOW_LOG);
  }
}
