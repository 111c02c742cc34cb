package weft.chunks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.files.BlockInputStream;
import weft.files.Parallel;

/** A content's frames, end to end. That is a zstd file of it. Nothing is checked. */
public final class PackedContent extends BlockInputStream {
  private static final int INDEXES_KEPT = 32;

  private final RangeList list;
  private final Packs packs;
  private RangeList.@Nullable Range range;
  private long done;
  private @Nullable FileChannel channel;
  private String openPack = "";

  /** Closing this closes the list. */
  public PackedContent(RangeList list, Packs packs) {
    this.list = list;
    this.packs = packs;
  }

  /** Passes on each frame in place of its bytes. Its offset is that in its pack. */
  public void forEachFrame(Parallel.Task<Frame> task) throws IOException {
    LinkedHashMap<String, List<Frame>> indexes = new LinkedHashMap<>();
    for (RangeList.Range each; (each = list.next()) != null; ) {
      List<Frame> index = indexes.get(each.pack());
      if (index == null) {
        try {
          index = Pack.index(open(each.pack()));
        } catch (ChunkException e) {
          throw new ChunkException("pack " + each.pack() + ": " + e.getMessage());
        }
      }
      indexes.putLast(each.pack(), index);
      if (indexes.size() > INDEXES_KEPT) {
        indexes.pollFirstEntry();
      }
      List<Frame> frames = index.stream().filter(each::holds).toList();
      if (frames.stream().mapToLong(Frame::length).sum() != each.length()) {
        throw new ChunkException("its range list does not fit the chunks of pack " + each.pack());
      }
      for (int n = 0; n < each.times(); n++) {
        for (Frame frame : frames) {
          task.run(frame);
        }
      }
    }
  }

  @Override
  public int read(byte[] bytes, int from, int length) throws IOException {
    RangeList.Range now = current();
    if (now == null) {
      return -1;
    }
    int within = (int) (done % now.length());
    int count =
        open(now.pack())
            .read(
                ByteBuffer.wrap(bytes, from, Math.min(length, now.length() - within)),
                (long) now.offset() + within);
    if (count < 0) {
      throw new ChunkException("pack " + now.pack() + " is cut short");
    }
    done += count;
    return count;
  }

  /** It opens no pack. */
  @Override
  public long skip(long count) throws IOException {
    RangeList.Range now = current();
    long skipped = now == null ? 0 : Math.clamp(count, 0, now.bytes() - done);
    done += skipped;
    return skipped;
  }

  private RangeList.@Nullable Range current() throws IOException {
    if (range == null || done == range.bytes()) {
      range = list.next();
      done = 0;
    }
    return range;
  }

  private FileChannel open(String pack) throws IOException {
    if (channel == null || !pack.equals(openPack)) {
      closePack();
      try {
        channel = packs.open(pack);
      } catch (NoSuchFileException _) {
        throw new ChunkException("pack " + pack + " is missing");
      }
      openPack = pack;
    }
    return channel;
  }

  private void closePack() throws IOException {
    if (channel != null) {
      channel.close();
      channel = null;
    }
  }

  @Override
  public void close() throws IOException {
    try (list) {
      closePack();
    }
  }
}
