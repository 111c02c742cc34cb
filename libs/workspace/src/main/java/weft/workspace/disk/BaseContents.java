package weft.workspace.disk;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.chunks.Chunker;
import weft.chunks.Meter;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.Mode;
import weft.model.TreeEntry;
import weft.sccs.tree.Purged;
import weft.workspace.client.RemoteProject;

/**
 * Revisions' contents, kept in packs so that they need no server. What is missing or damaged is
 * fetched again.
 */
public final class BaseContents implements Closeable {
  private static final Pattern PACK_NAME = Pattern.compile("\\d{12}\\.pack");
  private static final int MOST_PACKS = 32;
  private static final int SMALL_CONTENT = 1 << 20;
  private static final long SMALL_PACK = 8 << 20;

  private final Path folder;
  private final Source source;
  private @Nullable Map<String, BasePack.Slot> index;
  private final boolean readOnly;
  private @Nullable Path scratch;
  private long lastPack = -1;
  private long fetchedBytes;

  /** Those with the contents that this has fetched and need not keep. */
  private final List<Path> passingPacks = new ArrayList<>();

  /** Asked only when something must be fetched. */
  public interface Source {
    RemoteProject project() throws IOException;
  }

  /** It is run again if what it read turns out to be damaged. */
  public interface Use<T> {
    T read(InputStream content) throws IOException;
  }

  /** Is shown contents as they come, once they have been checked. */
  public interface Watcher {
    void arrived(String sha256, byte[] content) throws IOException;
  }

  /** If the folder is {@code readOnly}, what is fetched stays only until this is closed. */
  public BaseContents(Path folder, Source source, boolean readOnly) {
    this.readOnly = readOnly;
    this.folder = folder;
    this.source = source;
  }

  /** Whether it stays once it has been used, for comparing and merging. */
  public static boolean isKept(TreeEntry revision) {
    return revision.text() || revision.mode() == Mode.SYMLINK;
  }

  /** Whether it is fetched straight into a working file, and never comes here. */
  public static boolean isLarge(TreeEntry revision) {
    return !isKept(revision) && revision.size() >= Chunker.LARGE;
  }

  /** Fetches those that are not here. What arrives stays, even if the rest does not. */
  public void fetch(Collection<TreeEntry> revisions) throws IOException {
    fetch(revisions, null, new Meter());
  }

  /** The watcher is shown only the small ones. */
  public void fetch(Collection<TreeEntry> revisions, @Nullable Watcher watcher, Meter meter)
      throws IOException {
    if (revisions.isEmpty()) {
      return;
    }
    Map<String, BasePack.Slot> slots = index();
    Set<String> asked = new HashSet<>();
    List<TreeEntry> wanted =
        revisions.stream()
            .filter(
                revision -> !slots.containsKey(revision.sha256()) && asked.add(revision.sha256()))
            .toList();
    if (wanted.isEmpty()) {
      return;
    }
    meter.expect(wanted.stream().mapToLong(TreeEntry::size).sum());
    Iterator<TreeEntry> due = wanted.iterator();
    try (BasePack kept = newPack();
        BasePack passing = newPack()) {
      passingPacks.add(passing.file());
      source
          .project()
          .contents(
              wanted.stream().map(TreeEntry::revision).toList(),
              entry -> {
                TreeEntry revision = due.next();
                if (!entry.name().equals(revision.sha256())) {
                  throw Purged.is(entry.name())
                      ? new PurgedException(revision)
                      : mismatch(revision);
                }
                fetchedBytes += entry.size();
                meter.add(entry.size());
                BasePack pack = isKept(revision) ? kept : passing;
                String sha256 = revision.sha256();
                if (watcher == null || entry.size() > SMALL_CONTENT) {
                  slots.put(sha256, pack.add(sha256, entry.size(), entry.content()));
                  return;
                }
                byte[] bytes = new byte[(int) entry.size()];
                int size = entry.content().readNBytes(bytes, 0, bytes.length);
                slots.put(
                    sha256,
                    pack.add(sha256, entry.size(), new ByteArrayInputStream(bytes, 0, size)));
                if (Sha256.of(bytes).equals(sha256)) {
                  watcher.arrived(sha256, bytes);
                }
              });
    }
    if (due.hasNext()) {
      throw new IOException("the server did not send " + due.next().path());
    }
  }

  public <T> T read(TreeEntry revision, Use<T> use) throws IOException {
    for (int tries = 0; tries < 2; tries++) {
      fetch(List.of(revision));
      MessageDigest digest = Sha256.newDigest();
      try (InputStream in =
          new DigestInputStream(requireNonNull(index().get(revision.sha256())).open(), digest)) {
        T result = use.read(in);
        if (Sha256.hex(digest).equals(revision.sha256())) {
          return result;
        }
      } catch (NoSuchFileException e) {
        if (!readOnly) {
          throw e;
        }
        // The command that has the workspace has just reclaimed that pack.
      }
      index().remove(revision.sha256());
    }
    throw mismatch(revision);
  }

  public byte[] bytes(TreeEntry revision) throws IOException {
    return read(revision, InputStream::readAllBytes);
  }

  /** Holds content that is no revision until the next {@link #reclaim}, and returns its SHA-256. */
  public String keep(byte[] bytes) throws IOException {
    String sha256 = Sha256.of(bytes);
    Map<String, BasePack.Slot> slots = index();
    try (BasePack pack = newPack()) {
      slots.put(sha256, pack.add(sha256, bytes.length, new ByteArrayInputStream(bytes)));
    }
    return sha256;
  }

  /** Takes revisions from the working files that have just become them. */
  public void adopt(List<TreeEntry> revisions, WorkingFiles files) throws IOException {
    // A second copy costs less than reading every pack.
    Map<String, BasePack.Slot> slots = index == null ? new HashMap<>() : index;
    try (BasePack pack = newPack()) {
      for (TreeEntry revision : revisions) {
        if (isKept(revision)
            && !slots.containsKey(revision.sha256())
            && files.look(revision.path()).size() == revision.size()) {
          byte[] bytes = files.read(revision.path());
          String sha256 = Sha256.of(bytes);
          slots.put(sha256, pack.add(sha256, bytes.length, new ByteArrayInputStream(bytes)));
        }
      }
    }
  }

  public boolean isEmpty() throws IOException {
    return packs().isEmpty();
  }

  /** Frees the memory that finds these revisions, until {@link #reindex}. */
  public void forget(List<TreeEntry> revisions) throws IOException {
    Map<String, BasePack.Slot> slots = index();
    revisions.forEach(revision -> slots.remove(revision.sha256()));
  }

  /** Has the packs read afresh when a content is next needed. */
  public void reindex() {
    index = null;
  }

  /** Deletes what this has fetched and need not keep. */
  public void dropPassing() throws IOException {
    for (Path pack : passingPacks) {
      Files.deleteIfExists(pack);
    }
    passingPacks.clear();
    reindex();
  }

  /**
   * Whether much has been fetched, which may have replaced as much, or small packs have become
   * many.
   */
  public boolean isWorthReclaiming() throws IOException {
    if (fetchedBytes > SMALL_PACK) {
      return true;
    }
    int small = 0;
    for (Path pack : packs()) {
      small += Files.size(pack) < SMALL_PACK ? 1 : 0;
    }
    return small > MOST_PACKS;
  }

  /**
   * Rewrites the packs that are mostly unused, and joins the small ones when they are many. With
   * {@code thoroughly}, it rewrites all.
   */
  public void reclaim(boolean thoroughly, Stream<TreeEntry> inUse) throws IOException {
    Map<String, BasePack.Slot> slots = index();
    slots
        .keySet()
        .retainAll(
            inUse.filter(BaseContents::isKept).map(TreeEntry::sha256).collect(Collectors.toSet()));
    Map<Path, Long> used =
        slots.values().stream()
            .collect(
                Collectors.groupingBy(
                    BasePack.Slot::pack, Collectors.summingLong(BasePack.Slot::sizeInPack)));
    List<Path> packs = packs();
    Set<Path> spent = new HashSet<>();
    for (Path pack : packs) {
      long size = Files.size(pack);
      if (thoroughly
          || used.getOrDefault(pack, 0L) * 2 < size
          || (packs.size() > MOST_PACKS && size < SMALL_PACK)) {
        spent.add(pack);
      }
    }
    try (BasePack joined = newPack()) {
      for (Map.Entry<String, BasePack.Slot> slot : slots.entrySet()) {
        if (spent.contains(slot.getValue().pack())) {
          try (InputStream in = slot.getValue().open()) {
            slot.setValue(joined.add(slot.getKey(), slot.getValue().size(), in));
          }
        }
      }
    }
    for (Path pack : spent) {
      Files.delete(pack);
    }
  }

  private Map<String, BasePack.Slot> index() throws IOException {
    if (index == null) {
      index = new HashMap<>();
      // A later pack wins, since it may mend an earlier one.
      for (Path pack : packs()) {
        try {
          index.putAll(BasePack.list(pack));
        } catch (NoSuchFileException _) {
          // It was reclaimed meanwhile, and what is missing is fetched.
        }
      }
    }
    return index;
  }

  private List<Path> packs() throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(BaseContents::isPack).sorted().toList();
    }
  }

  private static boolean isPack(Path file) {
    return PACK_NAME.matcher(file.getFileName().toString()).matches();
  }

  private BasePack newPack() throws IOException {
    if (lastPack < 0) {
      List<Path> packs = packs();
      lastPack =
          packs.isEmpty()
              ? 0
              : Long.parseLong(packs.getLast().getFileName().toString().replace(".pack", ""));
    }
    if (readOnly && scratch == null) {
      scratch = Files.createTempDirectory("weft-contents");
    }
    String number = Long.toString(++lastPack);
    return new BasePack(
        (scratch == null ? folder : scratch)
            .resolve("0".repeat(12 - number.length()) + number + ".pack"));
  }

  @Override
  public void close() throws IOException {
    if (scratch != null) {
      Trees.delete(scratch);
    }
  }

  private static IOException mismatch(TreeEntry revision) {
    return new IOException(
        "what the server sent for "
            + revision.path()
            + " "
            + revision.sid()
            + " does not match its SHA-256");
  }
}
