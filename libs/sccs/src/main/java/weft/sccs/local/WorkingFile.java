package weft.sccs.local;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import weft.files.Durable;
import weft.files.FileNames;
import weft.sccs.SFile;
import weft.sccs.format.SccsException;

/** A g-file or an l-file: {@code name} as the user would spell it, and where that is. */
public record WorkingFile(String name, Path path) {
  public static WorkingFile named(Path directory, String name) {
    return new WorkingFile(name, FileNames.resolve(directory, name));
  }

  /** A writable file may hold someone's work. Its mode tells, so that root is stopped too. */
  public void requireReplaceable(HistoryFile history) throws IOException {
    if (!Files.exists(path)) {
      if (!Files.isDirectory(requireNonNull(path.getParent()))) {
        throw new SccsException("ge5", "there is no directory for " + name);
      }
    } else if (!Files.isRegularFile(path) || Files.isSameFile(path, history.path())) {
      throw new SccsException("ge5", name + " is in the way, and is no working file");
    } else if (Modes.of(path).contains("w")) {
      throw new SccsException("ge5", "writable " + name + " exists");
    }
  }

  /** Puts the whole file in place, or leaves what was there. */
  public void write(boolean writable, boolean executable, Caller caller, Durable.Content content)
      throws IOException {
    Durable.replace(path, Modes.of(writable, executable, caller), content);
  }

  /** Whether a history's working files are executable: it is so itself, or has the x flag. */
  public static boolean isExecutable(HistoryFile history, SFile file) throws IOException {
    return file.isExecutable() || Modes.isExecutable(history.path());
  }

  public void requireReadable() throws SccsException {
    if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
      throw new SccsException("de1", "there is no readable working file " + name + " here");
    }
  }

  public void delete() throws IOException {
    if (!Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      Files.deleteIfExists(path);
    }
  }
}
