package weft.sccs.local;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import weft.files.FileNames;
import weft.sccs.SFile;
import weft.sccs.format.SccsException;

/** An s-file, which need not exist: {@code name} as the user spelt it, and where that is. */
public record HistoryFile(String name, Path path) {
  /** Refuses a name that is not {@code s.} and something more. */
  public static HistoryFile named(Path directory, String name) throws SccsException {
    if (!isHistoryName(FileNames.baseName(name))) {
      throw new SccsException("co1", "not an SCCS file: its name does not start with s.");
    }
    return new HistoryFile(name, FileNames.resolve(directory, name));
  }

  public static boolean isHistoryName(String baseName) {
    return baseName.startsWith("s.") && baseName.length() > 2;
  }

  /** The working file's name: {@code main.c} for {@code SCCS/s.main.c}. */
  public String workingName() {
    return FileNames.baseName(name).substring(2);
  }

  /** A file beside it, such as the p-file for 'p'. */
  public Path sibling(char prefix) {
    return FileNames.resolve(requireNonNull(path.getParent()), prefix + "." + workingName());
  }

  /** The same, as the user would spell it. */
  public String siblingName(char prefix) {
    return FileNames.folderOf(name) + prefix + "." + workingName();
  }

  public SFile read() throws IOException {
    return SFile.load(path);
  }
}
