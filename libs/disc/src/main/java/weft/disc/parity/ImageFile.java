package weft.disc.parity;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;

/** An image file, which several threads may read and write. */
record ImageFile(FileChannel channel) implements SectorSource {
  @Override
  public byte[] read(long first, int count) throws IOException {
    byte[] sectors = new byte[count * Layout.SECTOR];
    read(first, count, ByteBuffer.wrap(sectors));
    return sectors;
  }

  @Override
  public void read(long first, int count, ByteBuffer buffer) throws IOException {
    buffer.clear().limit(count * Layout.SECTOR);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, first * Layout.SECTOR + buffer.position()) < 0) {
        throw new EOFException("the image is cut short at " + channel.size() + " bytes");
      }
    }
    buffer.flip();
  }

  Sectors sectors() throws IOException {
    return new Sectors(this, channel.size() / Layout.SECTOR);
  }

  void write(long first, byte[] bytes) throws IOException {
    write(first, ByteBuffer.wrap(bytes));
  }

  /** From the buffer's start. */
  void write(long first, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes, first * Layout.SECTOR + bytes.position());
    }
  }
}
