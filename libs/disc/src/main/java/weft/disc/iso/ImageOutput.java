package weft.disc.iso;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.function.LongConsumer;
import java.util.function.ObjIntConsumer;
import weft.files.PieceOutput;

/** Writes in large pieces, while another thread digests them. It leaves the file open. */
final class ImageOutput extends PieceOutput {
  private final WritableByteChannel file;
  private final LongConsumer progress;
  private long done;

  /** {@code digest} gets each piece with its length, in order. */
  ImageOutput(WritableByteChannel file, ObjIntConsumer<byte[]> digest, LongConsumer progress) {
    super(digest);
    this.file = file;
    this.progress = progress;
  }

  @Override
  protected void handedOver(byte[] bytes, int length) throws IOException {
    for (ByteBuffer rest = ByteBuffer.wrap(bytes, 0, length); rest.hasRemaining(); ) {
      file.write(rest);
    }
    done += length;
    progress.accept(done);
  }
}
