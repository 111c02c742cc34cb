package weft.tools.sccs.invocation;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import weft.files.FileNames;
import weft.sccs.local.HistoryFile;

/** A directory in which {@code sccs init} has made the folder {@code .sccs}. */
public record ProjectHome(Path path) {
  /** The nearest at or above a directory. */
  public static Optional<ProjectHome> of(Path directory) {
    for (Path at = directory.normalize(); at != null; at = at.getParent()) {
      if (at.resolve(".sccs").toFile().isDirectory()) {
        return Optional.of(new ProjectHome(at));
      }
    }
    return Optional.empty();
  }

  public Path settings() {
    return path.resolve(".sccs");
  }

  /** The tree of histories of a project that keeps them apart from its files. */
  public Path data() {
    return settings().resolve("data");
  }

  public boolean isOffTree() {
    return Files.isDirectory(data());
  }

  /** The path below the home of the file whose history this is. */
  public Optional<String> workingNameOf(HistoryFile history) {
    return nameOf(history.path())
        .map(
            name ->
                FileNames.folderOf(name)
                        .replaceFirst("^\\.sccs/data/+", "")
                        .replaceFirst("(^|(?<=/))SCCS/\\z", "")
                    + history.workingName());
  }

  /** A file's path below the home; empty for one elsewhere. */
  public Optional<String> nameOf(Path file) {
    Path plain = file.normalize();
    String home = FileNames.of(path).replaceFirst("/*\\z", "/");
    return plain.startsWith(path)
        ? Optional.of(plain.equals(path) ? "" : FileNames.of(plain).substring(home.length()))
        : Optional.empty();
  }
}
