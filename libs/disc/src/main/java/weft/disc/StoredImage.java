package weft.disc;

import java.io.EOFException;
import java.io.IOException;
import java.util.LinkedHashMap;
import weft.disc.iso.Iso;
import weft.disc.parity.SectorSource;
import weft.files.StoreFiles;

/** An image in a remote store. It fetches a stretch at a time, and keeps the last few. */
public final class StoredImage implements SectorSource {
  private static final int STRETCH = 1 << 20;
  private static final int KEPT = 4;

  private final StoreFiles store;
  private final String name;
  private final LinkedHashMap<Long, byte[]> stretches = new LinkedHashMap<>();

  private StoredImage(StoreFiles store, String name) {
    this.store = store;
    this.name = name;
  }

  public static DiscSource of(StoreFiles store, String volume) throws IOException {
    String name = volume + ".iso";
    return new DiscSource(
        store.addressOf(name), new StoredImage(store, name), store.size(name) / Iso.SECTOR);
  }

  @Override
  public byte[] read(long first, int count) throws IOException {
    byte[] sectors = new byte[count * Iso.SECTOR];
    for (int done = 0; done < sectors.length; ) {
      long at = first * Iso.SECTOR + done;
      byte[] stretch = stretch(at / STRETCH);
      int length = Math.min(sectors.length - done, stretch.length - (int) (at % STRETCH));
      if (length <= 0) {
        throw new EOFException(store.addressOf(name) + " ends before sector " + at / Iso.SECTOR);
      }
      System.arraycopy(stretch, (int) (at % STRETCH), sectors, done, length);
      done += length;
    }
    return sectors;
  }

  private byte[] stretch(long number) throws IOException {
    byte[] bytes = stretches.remove(number);
    if (bytes == null) {
      bytes = store.read(name, number * STRETCH, STRETCH);
    }
    stretches.put(number, bytes);
    if (stretches.size() > KEPT) {
      stretches.pollFirstEntry();
    }
    return bytes;
  }
}
