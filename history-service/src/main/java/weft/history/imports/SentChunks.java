package weft.history.imports;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Optional;
import java.util.SortedSet;
import weft.chunks.ChunkException;
import weft.chunks.PackIndex;
import weft.chunks.RangeList;
import weft.history.large.LargeStore;
import weft.sccs.Fingerprint;
import weft.sccs.tree.TreeLayout;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/**
 * Takes the range lists and packs of a restored tree as they are, once they have given their
 * contents.
 */
final class SentChunks {
  private final SourceTree source;
  private final LargeStore store;

  /** The objects of the locations that were taken. */
  private final ScratchMap<String> taken;

  SentChunks(SourceTree source, LargeStore store, Scratch scratch) {
    this.source = source;
    this.store = store;
    taken = scratch.map(String.class);
  }

  /**
   * Returns the content's range list. Throws {@link ChunkException} unless the tree has all of it,
   * or it was sent ahead.
   */
  String take(Fingerprint content) throws IOException {
    String location = TreeLayout.RANGE_LISTS + content.sha256();
    String known = taken.get(location);
    if (known != null) {
      return known;
    }
    Optional<String> ahead =
        source.find(location).isEmpty() ? store.rangeListOf(content) : Optional.empty();
    if (ahead.isPresent()) {
      return ahead.get();
    }
    SourceFile list = find(location);
    SortedSet<String> packs =
        source.stored(
            list,
            file -> {
              try (RangeList ranges = RangeList.open(file)) {
                return ranges.packs();
              }
            });
    for (String pack : packs) {
      addPack(pack, true);
    }
    store.addContent(content, list.object(), packs);
    taken.put(location, list.sha256());
    return list.sha256();
  }

  private void addPack(String sha256, boolean mayHaveBase) throws IOException {
    if (taken.has(TreeLayout.PACKS + sha256)) {
      return;
    }
    SourceFile file = find(TreeLayout.PACKS + sha256);
    try {
      if (!file.sha256().equals(sha256)) {
        throw new ChunkException("it does not match the SHA-256 that is its name");
      }
      for (String base :
          source.stored(
              file,
              path -> {
                try (FileChannel pack = FileChannel.open(path)) {
                  return PackIndex.read(pack).basePacks();
                }
              })) {
        if (!mayHaveBase) {
          throw new ChunkException("it is the base of another pack, and has a base itself");
        }
        addPack(base, false);
      }
      store.addPack(file.object());
    } catch (ChunkException e) {
      throw new ChunkException(file.location() + ": " + e.getMessage());
    }
    taken.put(file.location(), sha256);
  }

  /** Whether the project keeps that file as a pack or range list. */
  boolean hasTaken(String location) {
    return taken.has(location);
  }

  private SourceFile find(String location) throws ChunkException {
    return source
        .find(location)
        .orElseThrow(
            () ->
                new ChunkException(
                    "a revision is stored in chunks, and the tree lacks " + location));
  }
}
