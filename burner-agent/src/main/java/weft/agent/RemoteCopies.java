package weft.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.bucket.OutageException;
import weft.files.IoErrors;
import weft.files.Sha256;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Image;
import weft.protocol.archive.RemoteStore;
import weft.protocol.events.BurnEvent.Phase;
import weft.scsi.Drive;

/**
 * The agent's remote store. It has an identity, so that an empty mount point is never taken for it.
 */
final class RemoteCopies {
  static final String MARK = "weft-store";

  private static final String FORMAT = "weft-remote 1\nstore ";
  private static final Pattern MARKED =
      Pattern.compile("weft-remote 1\\s+store ([-0-9a-f]{36})\\s*");
  private static final int MARK_BYTES = 200;

  private final Remote remote;
  private final Journal journal;
  private final Path data;
  private volatile @Nullable RemoteStore state;

  /** {@code data} is on the disk that a copy has to outlive. */
  RemoteCopies(Remote remote, Journal journal, Path data) {
    this.remote = remote;
    this.journal = journal;
    this.data = data;
  }

  static String fileOf(Image image) {
    return image.volume() + ".iso";
  }

  Remote files() {
    return remote;
  }

  /** As of the last {@link #look}. */
  @Nullable RemoteStore state() {
    return state;
  }

  /** Throws only in an outage, which says nothing about the copies. */
  RemoteStore look() throws OutageException {
    RemoteStore found;
    try {
      String id = identity();
      Optional<Path> folder = remote.folder();
      found =
          new RemoteStore(
              id,
              null,
              folder.isEmpty()
                  ? null
                  : new Disks(Path.of("/sys"))
                      .sharedFate(folder.get(), Files.createDirectories(data))
                      .orElse(null));
    } catch (OutageException e) {
      state = new RemoteStore(null, IoErrors.describe(e), null);
      throw e;
    } catch (IOException e) {
      found = new RemoteStore(null, IoErrors.describe(e), null);
    }
    state = found;
    return found;
  }

  /** Null for a store that is still to get one. */
  private @Nullable String identity() throws IOException {
    String address = remote.addressOf("");
    if (remote.folder().filter(folder -> !Files.isDirectory(folder)).isPresent()) {
      throw new IOException(address + " is not a directory; create or mount it");
    }
    String mark;
    try (InputStream in = remote.open(MARK, 0)) {
      mark = new String(in.readNBytes(MARK_BYTES), ISO_8859_1);
    } catch (NoSuchFileException _) {
      if (journal.hasUsedStore(address)) {
        throw new IOException(
            address
                + " is not the store that has the earlier copies, since it has no file "
                + MARK
                + "; mount that store, or to start a new one here, create an empty file of that name");
      }
      return null;
    }
    Matcher marked = MARKED.matcher(mark);
    if (!mark.isBlank() && !marked.matches()) {
      throw new IOException(
          remote.addressOf(MARK)
              + " is damaged, or of a later release; empty it to start a new store there");
    }
    return mark.isBlank() ? null : marked.group(1);
  }

  /** Gives a new store its identity first. */
  void put(Image image, Path file, @Nullable Instant lockedUntil, Burn.Progress progress)
      throws IOException {
    if (identity() == null) {
      remote.put(
          MARK,
          Files.writeString(file.resolveSibling(MARK), FORMAT + UUID.randomUUID() + "\n"),
          null,
          _ -> {});
    }
    journal.usesStore(remote.addressOf(""));
    long bytes = Files.size(file);
    remote.put(
        fileOf(image), file, lockedUntil, done -> progress.advance(Phase.WRITING, done, bytes, 0));
  }

  /** Reads an image back, and says where it is. */
  BurnResult.Written verify(Burn.Intent sent, Burn.Progress progress) throws IOException {
    String address = remote.addressOf(fileOf(sent.image()));
    progress.advance(Phase.VERIFYING, 0, sent.image().sectors() * Drive.SECTOR, 0);
    RemoteStore store = look();
    if (store.id() == null) {
      throw new IOException(requireNonNullElse(store.fault(), address + " has lost its identity"));
    } else if (!read(sent.image(), OutputStream.nullOutputStream()).equals(sent.image().sha256())) {
      throw new IOException(
          "verification failed: " + address + " does not read back as it was sent");
    }
    return new BurnResult.Written(
        sent.disc(),
        BurnResult.Written.REMOTE_COPY,
        false,
        address,
        false,
        sent.image(),
        store.id(),
        store.nearby() != null);
  }

  /**
   * Returns the digest of what it read. A read that stalls goes on from there, as long as each try
   * gets further.
   */
  String read(Image image, OutputStream copy) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    byte[] buffer = new byte[1 << 16];
    for (long done = 0; ; ) {
      long start = done;
      try (InputStream in = remote.open(fileOf(image), start)) {
        int count;
        while ((count = in.read(buffer)) >= 0) {
          digest.update(buffer, 0, count);
          copy.write(buffer, 0, count);
          done += count;
        }
        return Sha256.hex(digest);
      } catch (OutageException e) {
        if (done == start) {
          throw e;
        }
      }
    }
  }
}
