package weft.history.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.files.Durable;
import weft.files.Sha256;
import weft.files.Trees;
import weft.protocol.Problem;

/**
 * A directory of objects. All work on it happens in a {@link Lease}, which keeps what that work
 * wrote, or could have seen a pointer to, from being collected. Leases are known to this process
 * alone, so it holds the directory exclusively.
 */
@Singleton
@Startup
public final class ObjectStore {
  private static final String FORMAT = "weft-objects 1\n";

  private final Path objects;
  private final Path scratch;
  private final FileChannel exclusive;

  private final Set<Lease> open = new HashSet<>();

  /** Objects that nothing named at the last collection, and that nobody has written since. */
  private final Set<String> condemned = new HashSet<>();

  /** The leases that were open at the last collection; they may still use what it condemned. */
  private final Set<Lease> witnesses = new HashSet<>();

  public ObjectStore(@ConfigProperty(name = "weft.objects.dir") Path root) throws IOException {
    objects = root.resolve("sha256");
    scratch = root.resolve("scratch");
    Durable.createDirectories(objects);
    exclusive =
        FileChannel.open(root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (exclusive.tryLock() == null) {
      exclusive.close();
      throw new IOException(root + " is in use by another history-service; stop that one first");
    }
    Path format = root.resolve("format");
    if (!Files.exists(format)) {
      Durable.replace(format, FORMAT.getBytes(UTF_8));
    } else if (!Files.readString(format).equals(FORMAT)) {
      exclusive.close();
      throw new IOException(format + " names a format that needs a later release of Weft");
    }
    for (int prefix = 0; prefix < 256; prefix++) {
      Files.createDirectories(objects.resolve(HexFormat.of().toHexDigits((byte) prefix)));
    }
    Durable.sync(objects);
    Trees.delete(scratch);
    Files.createDirectories(scratch);
  }

  /** Open it before reading a pointer from the database. */
  public synchronized Lease lease() {
    Lease lease = new Lease(this, scratch.resolve(UUID.randomUUID().toString()));
    open.add(lease);
    return lease;
  }

  /**
   * Deletes what the last call condemned and {@code named} still does not name, once every lease
   * that was open then has closed; then condemns afresh. Returns how many it deleted.
   */
  public int collect(Supplier<Set<String>> named) throws IOException {
    List<String> stored;
    try (Stream<Path> files = Files.walk(objects)) {
      stored = files.map(file -> file.getFileName().toString()).filter(Sha256::isDigest).toList();
    }
    Set<String> ripe;
    synchronized (this) {
      if (!witnesses.isEmpty()) {
        return 0;
      }
      ripe = Set.copyOf(condemned);
      // Condemn before asking, so that a write from here on lifts the sentence.
      condemned.addAll(stored);
      open.forEach(lease -> condemned.removeAll(lease.written()));
    }
    Set<String> inUse = null;
    try {
      inUse = named.get();
    } finally {
      synchronized (this) {
        if (inUse == null) {
          condemned.clear();
        } else {
          condemned.removeAll(inUse);
        }
        witnesses.addAll(open);
      }
    }
    int deleted = 0;
    for (String sha256 : ripe) {
      deleted += deleteIfCondemned(sha256) ? 1 : 0;
    }
    return deleted;
  }

  private synchronized boolean deleteIfCondemned(String sha256) throws IOException {
    return condemned.remove(sha256) && Files.deleteIfExists(fileOf(sha256));
  }

  synchronized void willWrite(Lease lease, String sha256) {
    lease.written().add(sha256);
    condemned.remove(sha256);
  }

  synchronized void closed(Lease lease) {
    open.remove(lease);
    witnesses.remove(lease);
  }

  Path fileOf(String sha256) {
    if (!Sha256.isDigest(sha256)) {
      throw Problem.Kind.INVALID.because("an object's name is 64 lower-case hex digits");
    }
    return objects.resolve(sha256.substring(0, 2)).resolve(sha256);
  }
}
