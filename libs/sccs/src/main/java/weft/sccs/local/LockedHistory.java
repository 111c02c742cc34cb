package weft.sccs.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.files.FileNames;
import weft.sccs.SFile;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.SccsException;

/** A history whose z-file we hold. Every change to an s-file or a p-file goes through here. */
public final class LockedHistory implements Closeable {
  private final HistoryFile file;
  private final Caller caller;
  private final Thread onSignal = new Thread(this::abandon);
  private @Nullable Path draft;
  private boolean released;

  /** Writes a whole s-file at the path that it is given. */
  public interface Draft {
    void writeTo(Path out) throws IOException;
  }

  private LockedHistory(HistoryFile file, Caller caller) {
    this.file = file;
    this.caller = caller;
  }

  public static LockedHistory lock(HistoryFile file, Caller caller) throws IOException {
    ZFile.take(file, caller);
    LockedHistory locked = new LockedHistory(file, caller);
    try {
      Runtime.getRuntime().addShutdownHook(locked.onSignal);
    } catch (IllegalStateException e) {
      locked.release();
      throw new IOException("interrupted", e);
    }
    return locked;
  }

  /** Makes the s-file, which is executable if {@code content} is. */
  public void create(Path content, Draft writer) throws IOException {
    if (Files.exists(file.path(), LinkOption.NOFOLLOW_LINKS)) {
      throw new SccsException("ad1", "it already exists");
    }
    install(file.path(), Modes.of(false, Modes.isExecutable(content), caller), writer);
  }

  /** Replaces the s-file, and keeps its mode. A symbolic link to it stays a link. */
  public void replace(Draft writer) throws IOException {
    Path target = file.path().toRealPath();
    if ((Integer) Files.getAttribute(target, "unix:nlink") > 1) {
      throw new SccsException("lk3", "it has more than one hard link, which a change would part");
    }
    if (Files.isSymbolicLink(file.path())) {
      try (LockedHistory real = lock(new HistoryFile(realName(target), target), caller)) {
        real.install(target, Modes.of(target), writer);
      }
    } else {
      install(file.path(), Modes.of(target), writer);
    }
  }

  private static String realName(Path target) throws SccsException {
    return HistoryFile.named(target, FileNames.of(target)).name();
  }

  /** Write the x-file, sync it, rename it over the s-file, and sync the directory. */
  private void install(Path target, String mode, Draft writer) throws IOException {
    Path out = file.sibling('x');
    startDraft(out);
    writer.writeTo(out);
    try {
      SFile.read(out);
    } catch (DamagedSFileException e) {
      throw new SccsException("lk4", "the new s-file could not be read back: " + e.getMessage());
    }
    Files.setPosixFilePermissions(out, PosixFilePermissions.fromString(mode));
    Durable.sync(out);
    synchronized (this) {
      requireHeld();
      Files.move(out, target, StandardCopyOption.ATOMIC_MOVE);
      draft = null;
    }
    Durable.sync(requireNonNull(target.getParent()));
  }

  private synchronized void startDraft(Path out) throws IOException {
    requireHeld();
    if (Files.exists(out, LinkOption.NOFOLLOW_LINKS)) {
      if (!isLeftOver(out)) {
        throw new SccsException("lk2", file.siblingName('x') + " is in the way");
      }
      Files.delete(out);
    }
    draft =
        Files.createFile(
            out,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
  }

  /** An unfinished s-file starts with ^A, or with the gap that is left for its first line. */
  private static boolean isLeftOver(Path out) throws IOException {
    if (!Files.isRegularFile(out, LinkOption.NOFOLLOW_LINKS)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(out)) {
      return new String(in.readNBytes(32), ISO_8859_1).matches("(?s)|(?:\1[hH]|\0+\1s).*");
    }
  }

  public synchronized void addEdit(PFile.Edit edit) throws IOException {
    requireHeld();
    PFile.write(file, Stream.concat(PFile.read(file).stream(), Stream.of(edit)).toList(), caller);
  }

  public synchronized void removeEdit(PFile.Edit edit) throws IOException {
    requireHeld();
    List<PFile.Edit> edits = new ArrayList<>(PFile.read(file));
    edits.remove(edit);
    PFile.write(file, edits, caller);
  }

  private void requireHeld() throws IOException {
    if (released) {
      throw new IOException("interrupted");
    }
  }

  private synchronized void release() throws IOException {
    if (!released) {
      released = true;
      try {
        if (draft != null) {
          Files.deleteIfExists(draft);
        }
      } finally {
        Files.deleteIfExists(file.sibling('z'));
      }
    }
  }

  private void abandon() {
    try {
      release();
    } catch (IOException _) {
      // The next command finds the lock stale, and clears it.
    }
  }

  @Override
  public void close() throws IOException {
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException _) {
      // A signal is ending the process, and the hook releases the lock if we do not.
    }
    release();
  }
}
