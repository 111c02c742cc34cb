package weft.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import org.jspecify.annotations.Nullable;
import weft.chunks.Meter;
import weft.files.Durable;
import weft.files.Parallel;
import weft.files.ReadAhead;
import weft.files.Sha256;
import weft.model.Mode;
import weft.protocol.BundleWriter;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.Texts;
import weft.protocol.history.ImportFile;
import weft.protocol.history.ImportReport;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.workspace.client.PackedBundle;

/**
 * Sends a directory's files to an import in batches, all but those that it has received already.
 */
final class ImportSender {
  private static final int FILES_PER_BATCH = 5000;
  private static final long BYTES_PER_BATCH = 64 << 20;

  /** More than an error shows. */
  private static final int MOST_NAMED = 1000;

  private static final int READERS = 16;

  /** The server then reads one batch while it syncs another. */
  private static final int BATCHES_AT_ONCE = 3;

  private final ImportSource source;
  private final ScratchMap<Sent> sent;
  private final ScratchMap<ImportFile> received;
  private final Queue<Future<List<ImportReport.Note>>> underWay = new ArrayDeque<>();
  private int resumed;

  /** {@code stamp} changes whenever the file is written; it is null for a link. */
  private record Sent(ImportFile file, @Nullable String stamp) {}

  /** Adds a bundle to the import, and returns the files that it left out. */
  interface Route {
    List<ImportReport.Note> add(Payload bundle);
  }

  ImportSender(ImportSource source, Scratch scratch) {
    this.source = source;
    sent = scratch.map(Sent.class);
    received = scratch.map(ImportFile.class);
  }

  /** The import has that file from an earlier try. */
  void noteReceived(ImportFile file) {
    received.put(file.location(), file);
  }

  void send(Route route) throws IOException {
    List<PackedBundle> packed = new ArrayList<>();
    try (Parallel threads = new Parallel(BATCHES_AT_ONCE)) {
      sendAll(
          bundle -> {
            packed.add(bundle);
            underWay.add(
                threads.start(
                    () -> {
                      try (bundle) {
                        return route.add(bundle.payload(new Meter()));
                      }
                    }));
          });
      awaitAllBut(0);
    } finally {
      // After a failure, some were never sent.
      for (PackedBundle bundle : packed) {
        bundle.close();
      }
    }
  }

  private void sendAll(Consumer<PackedBundle> route) throws IOException {
    boolean resuming = !received.isEmpty();
    List<ImportSource.Entry> batch = new ArrayList<>();
    long bytes = 0;
    for (ImportSource.Entry entry : source.entries()) {
      if (resuming && isReceived(entry)) {
        resumed++;
        continue;
      }
      batch.add(entry);
      bytes += entry.target() == null ? source.fileAt(entry.location()).toFile().length() : 0;
      if (batch.size() == FILES_PER_BATCH || bytes > BYTES_PER_BATCH) {
        send(batch, bytes, route);
        bytes = 0;
      }
    }
    if (!batch.isEmpty()) {
      send(batch, bytes, route);
    }
  }

  /** How many files did not have to be sent again. */
  int resumed() {
    return resumed;
  }

  /** What the import has from an earlier try, and the directory no longer has. */
  Iterable<String> obsolete() {
    return Sequences.filter(
        Sequences.map(received, ImportFile::location), location -> !sent.has(location));
  }

  /**
   * Reads each file again, since a write through a mapping need not change a file's times. Returns
   * the digest that the import's files must have.
   */
  String requireUnchanged() throws IOException {
    List<String> changed = new ArrayList<>();
    for (List<Sent> some :
        Sequences.windows(Sequences.filter(sent, each -> each.stamp != null), FILES_PER_BATCH)) {
      Set<Sent> differing = ConcurrentHashMap.newKeySet();
      Parallel.forEach(
          some.stream().gather(Gatherers.windowFixed(READERS)).toList(),
          READERS,
          few -> {
            for (Sent each : few) {
              if (!isUnchanged(each)) {
                differing.add(each);
              }
            }
          });
      some.stream()
          .filter(differing::contains)
          .limit(MOST_NAMED - changed.size())
          .forEach(each -> changed.add(each.file.location()));
    }
    if (!changed.isEmpty()) {
      throw changed(changed);
    }
    return ImportFile.digestOf(Sequences.map(sent, Sent::file));
  }

  private boolean isUnchanged(Sent earlier) throws IOException {
    Path file = source.fileAt(earlier.file.location());
    return stampOf(file).equals(earlier.stamp)
        && Sha256.of(file).equals(earlier.file.sha256())
        && stampOf(file).equals(earlier.stamp);
  }

  private boolean isReceived(ImportSource.Entry entry) throws IOException {
    ImportFile earlier = received.get(entry.location());
    return earlier != null && earlier.equals(pack(entry, null));
  }

  private void send(List<ImportSource.Entry> batch, long bytes, Consumer<PackedBundle> route)
      throws IOException {
    ReadAhead.of(
        batch.stream()
            .filter(entry -> entry.target() == null)
            .map(entry -> source.fileAt(entry.location()))
            .toList());
    awaitAllBut(BATCHES_AT_ONCE - 1);
    route.accept(
        PackedBundle.of(
            Path.of(System.getProperty("java.io.tmpdir")),
            bytes,
            bundle -> {
              for (ImportSource.Entry entry : batch) {
                pack(entry, bundle);
              }
            }));
    batch.clear();
    if (bytes > BYTES_PER_BATCH) {
      // It may be one huge file, and the temporary directory need not hold two.
      awaitAllBut(0);
    }
  }

  private void awaitAllBut(int count) throws IOException {
    while (underWay.size() > count) {
      for (ImportReport.Note note : Parallel.await(underWay.remove())) {
        sent.remove(note.file());
        source.leaveOut(note.file(), note.cause());
      }
    }
  }

  /** Records the entry as it is now. Without a bundle, it only reads it. */
  ImportFile pack(ImportSource.Entry entry, @Nullable BundleWriter bundle) throws IOException {
    String target = entry.target();
    if (target != null && bundle != null) {
      bundle.addLink(entry.location(), target);
    }
    Sent now =
        target == null
            ? packFile(entry.location(), bundle)
            : new Sent(
                new ImportFile(
                    entry.location(), Sha256.of(target.getBytes(UTF_8)), Mode.SYMLINK, false),
                null);
    sent.put(entry.location(), now);
    return now.file;
  }

  private Sent packFile(String location, @Nullable BundleWriter bundle) throws IOException {
    Path file = source.fileAt(location);
    String stamp = stampOf(file);
    MessageDigest digest = Sha256.newDigest();
    Durable.Content content = out -> Files.copy(file, new DigestOutputStream(out, digest));
    try {
      PosixFileAttributes about = Files.readAttributes(file, PosixFileAttributes.class);
      boolean executable = about.permissions().contains(PosixFilePermission.OWNER_EXECUTE);
      boolean writable = about.permissions().contains(PosixFilePermission.OWNER_WRITE);
      if (bundle == null) {
        content.writeTo(OutputStream.nullOutputStream());
      } else {
        bundle.add(location, about.size(), executable, writable, content);
      }
      return new Sent(
          new ImportFile(
              location, Sha256.hex(digest), executable ? Mode.EXECUTABLE : Mode.FILE, writable),
          stamp);
    } catch (IOException e) {
      if (e instanceof NoSuchFileException || !stamp.equals(stampOf(file))) {
        throw changed(List.of(location));
      }
      throw e;
    }
  }

  /** Empty for a file that is gone. */
  private static String stampOf(Path file) throws IOException {
    try {
      Map<String, Object> about =
          Files.readAttributes(file, "unix:ino,size,ctime,lastModifiedTime");
      return new TreeMap<>(about)
          .values().stream()
              .map(
                  value ->
                      String.valueOf(
                          value instanceof FileTime time ? time.to(TimeUnit.NANOSECONDS) : value))
              .collect(Collectors.joining(" "));
    } catch (NoSuchFileException _) {
      return "";
    }
  }

  private static ProblemException changed(List<String> locations) {
    return Problem.Kind.CONFLICT.because(
        Texts.lines(
            locations.stream().map(location -> location + " changed while it was read").toList()),
        "nothing was imported; run it again when nothing writes to the tree");
  }
}
