package weft.history.imports;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Gatherers;
import org.apache.commons.io.output.TeeOutputStream;
import org.jspecify.annotations.Nullable;
import weft.chunks.ChunkException;
import weft.chunks.Chunker;
import weft.files.IoErrors;
import weft.files.Parallel;
import weft.files.ReadAhead;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.history.ImportFile;
import weft.sccs.SFile;
import weft.sccs.diff.Text;
import weft.sccs.keywords.Keywords;
import weft.sccs.tree.Pointers;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;
import weft.service.database.Batches;

/**
 * An import's files that no step has used yet, by location. Whatever is read of them comes from the
 * store, and is checked against what was sent.
 */
final class SourceTree {
  private static final int READERS = 16;

  private final ImportSessions sessions;
  private final ImportSessions.Session session;
  private final Contents contents;
  private final Lease lease;
  private final ScratchMap<SourceFile> files;

  /** Work on a file that is gone afterwards. */
  interface Reader<T> {
    T read(Path file) throws IOException;
  }

  SourceTree(
      ImportSessions sessions,
      ImportSessions.Session session,
      Contents contents,
      Lease lease,
      Scratch scratch) {
    this.contents = contents;
    this.sessions = sessions;
    this.session = session;
    this.lease = lease;
    files = scratch.map(SourceFile.class);
    sessions.files(session).forEach(file -> files.put(file.location(), file));
  }

  /** What reading a plain file back has shown. {@code rangeList} is null unless it is large. */
  record Examined(boolean text, boolean keywords, @Nullable String rangeList) {}

  /** Work on a file, with what is known of it if it is a small plain one. */
  interface Taker {
    void take(SourceFile file, @Nullable Examined early) throws IOException;
  }

  /** Small files are read back on other threads, which also overlaps the waits for the disk. */
  void forEachRemaining(Taker taker) throws IOException {
    try (Parallel threads = new Parallel(READERS)) {
      for (List<SourceFile> some : Sequences.windows(remaining(), Batches.ROWS)) {
        Map<StoredObject, Examined> early = new ConcurrentHashMap<>();
        // Equal files share an object, whose local copy goes when one of them is done with it.
        Set<StoredObject> seen = new HashSet<>();
        List<SourceFile> small =
            some.stream()
                .filter(
                    file ->
                        file.isWoven() && file.size() <= ReadAhead.SMALL && seen.add(file.object()))
                .toList();
        threads.forEach(
            small.stream().gather(Gatherers.windowFixed(READERS)).toList(),
            few -> {
              for (SourceFile file : few) {
                early.put(file.object(), examine(file));
              }
            });
        for (SourceFile file : some) {
          taker.take(file, early.get(file.object()));
        }
      }
    }
  }

  Examined examine(SourceFile file) throws IOException {
    return stored(
        file,
        sFile -> {
          Keywords.Detector keywords = new Keywords.Detector();
          Text.Detector text = new Text.Detector();
          Optional<String> list = extract(file, sFile, new TeeOutputStream(keywords, text));
          return new Examined(
              text.isText(),
              list.isEmpty() && keywords.found() && !SFile.read(sFile).isEncoded(),
              list.orElse(null));
        });
  }

  String digest() {
    return ImportFile.digestOf(Sequences.map(files, SourceFile::sent));
  }

  Optional<SourceFile> find(String location) {
    return Optional.ofNullable(files.get(location));
  }

  Optional<SourceFile> take(String location) {
    SourceFile file = files.get(location);
    if (file != null) {
      files.remove(location);
    }
    return Optional.ofNullable(file);
  }

  /** In order. Only the file at hand may be taken meanwhile. */
  Iterable<SourceFile> remaining() {
    return files;
  }

  /** Goes through the items, each of which is about to read its file, if that is still here. */
  <T> void forEach(Iterable<T> items, Function<T, String> location, Parallel.Task<T> task)
      throws IOException {
    for (List<T> some : Sequences.windows(items, Batches.ROWS)) {
      lease.readAhead(
          some.stream()
              .flatMap(item -> find(location.apply(item)).stream())
              .map(SourceFile::object));
      for (T item : some) {
        task.run(item);
      }
    }
  }

  /** Reads its object. */
  <T> T stored(SourceFile file, Reader<T> reader) throws IOException {
    String sha256 = file.object().sha256();
    Path path;
    try {
      path = lease.checkedFile(sha256);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    try {
      return reader.read(path);
    } finally {
      lease.doneWith(sha256);
    }
  }

  /** Reads it as it was sent. */
  <T> T content(SourceFile file, Reader<T> reader) throws IOException {
    if (!file.isWoven()) {
      return stored(file, reader);
    }
    Path copy = extracted(file);
    try {
      return reader.read(copy);
    } finally {
      Files.delete(copy);
    }
  }

  /** An object that is the file as it was sent. */
  StoredObject asSent(SourceFile file) throws IOException {
    return file.isWoven() ? lease.store(extracted(file)) : stored(file, _ -> file.object());
  }

  private Path extracted(SourceFile file) throws IOException {
    Path copy = lease.newScratchFile();
    try (OutputStream out = Files.newOutputStream(copy)) {
      return stored(
          file,
          sFile -> {
            extract(file, sFile, out);
            return copy;
          });
    }
  }

  /** Gets a plain file back from its new s-file. Returns its range list, if it is in chunks. */
  Optional<String> extract(SourceFile file, Path sFile, OutputStream out) throws IOException {
    if (file.size() < Chunker.LARGE || !Pointers.areIn(SFile.read(sFile))) {
      Contents.extract(sFile, Sid.FIRST, file.sha256(), out);
      return Optional.empty();
    }
    Contents.requireIn(sFile, Sid.FIRST, file.sha256());
    try {
      String list =
          contents
              .rangeListOf(session.project(), file.sha256())
              .orElseThrow(() -> new ChunkException("its chunks have expired"));
      try (InputStream in = lease.openLarge(file.sha256(), list)) {
        in.transferTo(out);
      }
      return Optional.of(list);
    } catch (ChunkException e) {
      throw unreadable(file, e);
    }
  }

  /** The next try then sends it again. */
  private ProblemException unreadable(SourceFile file, IOException cause) {
    sessions.remove(session, List.of(file.location()));
    return Problem.Kind.INTERNAL.because(
        "the server's copy of "
            + file.location()
            + " does not read back as it was sent: "
            + IoErrors.describe(cause),
        ServerReason.STORAGE_FAULT);
  }
}
