package weft.history.imports;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import weft.files.IoErrors;
import weft.history.objects.Lease;
import weft.history.objects.StoredObject;
import weft.history.projects.Contents;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.ImportFile;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/**
 * An import's files that no step has used yet, by location. Whatever is read of them comes from the
 * store, and is checked against what was sent.
 */
final class SourceTree {
  private final ImportSessions sessions;
  private final ImportSessions.Session session;
  private final Lease lease;
  private final ScratchMap<SourceFile> files;

  /** Work on a file that is gone afterwards. */
  interface Reader<T> {
    T read(Path file) throws IOException;
  }

  SourceTree(
      ImportSessions sessions, ImportSessions.Session session, Lease lease, Scratch scratch) {
    this.sessions = sessions;
    this.session = session;
    this.lease = lease;
    files = scratch.map(SourceFile.class);
    sessions.files(session).forEach(file -> files.put(file.location(), file));
  }

  String digest() {
    return ImportFile.digestOf(Sequences.map(files, SourceFile::sent));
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

  /** Reads its object. */
  <T> T stored(SourceFile file, Reader<T> reader) throws IOException {
    String sha256 = file.object().sha256();
    Path path;
    try {
      path = lease.checkedFile(sha256);
    } catch (IOException e) {
      sessions.remove(session, List.of(file.location()));
      throw Problem.Kind.INTERNAL.because(
          "the server's copy of "
              + file.location()
              + " does not read back as it was sent: "
              + IoErrors.describe(e),
          ServerReason.STORAGE_FAULT);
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
            Contents.extract(sFile, Sid.FIRST, file.sha256(), out);
            return copy;
          });
    }
  }
}
