package weft.chunks;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.files.DirectReader;
import weft.files.FileRange;

/** Reads the chunks of any packs. For one thread at a time. */
public final class PackReader implements Closeable {
  /** The most that a pack's base unpacks to. */
  static final int MOST_BASE_BYTES = 2 << 20;

  private static final int INDEXES_KEPT = 8;

  /** zstd takes a dictionary that starts so for one of its own making. */
  private static final int TRAINED_DICTIONARY = 0x37A430EC;

  private static final int BYTES_AT_ONCE = 1 << 20;

  private final Packs packs;
  private final @Nullable DirectReader direct;
  private final LinkedHashMap<String, PackIndex> indexes = new LinkedHashMap<>();
  private final FrameReader plain = new FrameReader();
  private @Nullable FrameReader withBase;
  private List<Range> loadedBase = List.of();
  private @Nullable FileChannel channel;
  private String openPack = "";

  public PackReader(Packs packs) {
    this.packs = packs;
    direct = packs.isDirect() ? new DirectReader(BYTES_AT_ONCE) : null;
  }

  public PackIndex index(String pack) throws IOException {
    PackIndex index = indexes.get(pack);
    try {
      index = index == null ? packs.index(pack) : index;
    } catch (NoSuchFileException _) {
      throw missing(pack);
    } catch (ChunkException e) {
      throw new ChunkException("pack " + pack + ": " + e.getMessage());
    }
    indexes.putLast(pack, index);
    if (indexes.size() > INDEXES_KEPT) {
      indexes.pollFirstEntry();
    }
    return index;
  }

  /** Its index, after checking every chunk against its digest. */
  public PackIndex check(String pack) throws IOException {
    return check(pack, new CheckedChunks());
  }

  /** The same, and it adds the chunks to {@code checked}. */
  public PackIndex check(String pack, CheckedChunks checked) throws IOException {
    List<Frame> damaged = damaged(pack, checked);
    if (!damaged.isEmpty()) {
      throw wrong(damaged.getFirst());
    }
    return index(pack);
  }

  /** Those of its frames that do not give their chunks. */
  public List<Frame> damaged(String pack) throws IOException {
    return damaged(pack, new CheckedChunks());
  }

  private List<Frame> damaged(String pack, CheckedChunks checked) throws IOException {
    FrameReader reader = readerFor(pack);
    List<Frame> damaged = new ArrayList<>();
    for (Frame frame : index(pack).frames()) {
      try {
        byte[] bytes = reader.read(frame.chunk(), frame.length(), packed(pack, frame));
        if (frame.chunk().isIn(bytes)) {
          checked.add(frame.chunk(), bytes);
        } else {
          damaged.add(frame);
        }
      } catch (ChunkException _) {
        damaged.add(frame);
      }
    }
    return damaged;
  }

  /** The chunk is at the start of the result, until the next call. Its digest is not checked. */
  byte[] read(String pack, Frame frame) throws IOException {
    return readerFor(pack).read(frame.chunk(), frame.length(), packed(pack, frame));
  }

  byte[] readChecked(String pack, Frame frame) throws IOException {
    byte[] bytes = read(pack, frame);
    if (!frame.chunk().isIn(bytes)) {
      throw wrong(frame);
    }
    return bytes;
  }

  /** The frame as it is stored, until another pack is read. */
  InputStream packed(String pack, Frame frame) throws IOException {
    if (channel == null || !pack.equals(openPack)) {
      closePack();
      try {
        channel = packs.open(pack);
      } catch (NoSuchFileException _) {
        throw missing(pack);
      }
      openPack = pack;
    }
    return direct == null
        ? new FileRange(channel, frame.offset(), frame.length())
        : direct.range(channel, frame.offset(), frame.length());
  }

  /**
   * What a base unpacks to. It is checked, since a pack that is made on it needs just these bytes.
   */
  byte[] dictionary(List<Range> base) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Range range : base) {
      for (Frame frame : index(range.pack()).framesIn(range)) {
        byte[] chunk = plain.read(frame.chunk(), frame.length(), packed(range.pack(), frame));
        if (!frame.chunk().isIn(chunk)) {
          throw wrong(frame);
        } else if (bytes.size() + frame.chunk().size() > MOST_BASE_BYTES) {
          throw new ChunkException("its base is over 2 MiB");
        }
        bytes.write(chunk, 0, frame.chunk().size());
      }
    }
    byte[] dictionary = bytes.toByteArray();
    if (dictionary.length < Long.BYTES
        || ByteBuffer.wrap(dictionary).getInt() == TRAINED_DICTIONARY) {
      throw new ChunkException("its base cannot be a dictionary");
    }
    return dictionary;
  }

  private FrameReader readerFor(String pack) throws IOException {
    List<Range> base = index(pack).base();
    if (base.isEmpty()) {
      return plain;
    }
    if (withBase == null) {
      withBase = new FrameReader();
    }
    if (!base.equals(loadedBase)) {
      withBase.use(dictionary(base));
      loadedBase = base;
    }
    return withBase;
  }

  private static ChunkException wrong(Frame frame) {
    return new ChunkException("chunk " + frame.chunk().digest() + " does not match its SHA-256");
  }

  private static ChunkException missing(String pack) {
    return new ChunkException("pack " + pack + " is missing");
  }

  private void closePack() throws IOException {
    if (channel != null) {
      channel.close();
      channel = null;
    }
  }

  @Override
  public void close() throws IOException {
    try (plain;
        FrameReader _ = withBase;
        DirectReader _ = direct) {
      closePack();
    }
  }
}
