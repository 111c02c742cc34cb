package weft.disc.parity;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import weft.files.Parallel;

/** Reads an image around its unreadable sectors. */
record Sectors(SectorSource source, long count) {
  /** 256 KiB, which stays in a core's cache. */
  static final int PER_READ = 128;

  static ByteBuffer newBuffer() {
    return ByteBuffer.allocate(PER_READ * Layout.SECTOR);
  }

  Optional<byte[]> tryRead(long first, int sectors) throws IOException {
    return first + sectors > count ? Optional.empty() : source.tryRead(first, sectors);
  }

  /** If they can be read, the sectors are then what remains of {@code buffer}. */
  boolean tryRead(long first, int sectors, ByteBuffer buffer) throws IOException {
    try {
      if (first + sectors <= count) {
        source.read(first, sectors, buffer);
        return true;
      }
    } catch (IOException e) {
      SectorSource.passOnInterrupt(e);
    }
    return false;
  }

  /** Each sector alone, and empty if it is unreadable. */
  List<Optional<byte[]>> each(long first, int sectors) throws IOException {
    Optional<byte[]> all = tryRead(first, sectors);
    List<Optional<byte[]>> found = new ArrayList<>();
    for (int i = 0; i < sectors; i++) {
      found.add(
          all.isPresent()
              ? Optional.of(
                  Arrays.copyOfRange(all.get(), i * Layout.SECTOR, (i + 1) * Layout.SECTOR))
              : sectors == 1 ? all : tryRead(first + i, 1));
    }
    return found;
  }

  /** Empty if a sector is unreadable. */
  Optional<byte[]> digest(Parallel threads, long first, long end) throws IOException {
    MessageDigest digest = Header.newDigest();
    ByteBuffer buffer = newBuffer();
    for (long at = first; at < end; at += PER_READ) {
      threads.requireOpen();
      if (!tryRead(at, (int) Math.min(PER_READ, end - at), buffer)) {
        return Optional.empty();
      }
      digest.update(buffer);
    }
    return Optional.of(digest.digest());
  }

  /** The digest of each parity layer's digest. Empty if a sector is unreadable. */
  Optional<byte[]> parityDigest(Parallel threads, Layout layout) throws IOException {
    byte[][] layers = new byte[layout.roots()][0];
    threads.forEach(
        IntStream.range(0, layers.length).boxed().toList(),
        i -> layers[i] = layerDigest(layout, layout.dataRows() + i));
    MessageDigest all = Header.newDigest();
    for (byte[] layer : layers) {
      if (layer.length == 0) {
        return Optional.empty();
      }
      all.update(layer);
    }
    return Optional.of(all.digest());
  }

  private byte[] layerDigest(Layout layout, int row) throws IOException {
    MessageDigest digest = Header.newDigest();
    ByteBuffer buffer = newBuffer();
    for (int block = 0; block < layout.blocks(); ) {
      int length = layout.runAt(row, block, Math.min(PER_READ, layout.blocks() - block));
      if (!tryRead(layout.sectorAt(row, block), length, buffer)) {
        return new byte[0];
      }
      digest.update(buffer);
      block += length;
    }
    return digest.digest();
  }
}
