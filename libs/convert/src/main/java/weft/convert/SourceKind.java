package weft.convert;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;

/** What an import was given. */
public enum SourceKind {
  /** A directory of s-files, plain files or both. */
  FILES,
  GIT,
  /** A repository, its URL, or a dump. */
  SVN;

  /** Stands for standard input. */
  public static final String STANDARD_INPUT = "-";

  public static boolean isUrl(String source) {
    return source.matches("(?i)(svn(\\+\\w+)?|https?|file)://.+");
  }

  /** {@code path} is what {@code source} names, if it is neither a URL nor standard input. */
  public static SourceKind of(String source, Supplier<Path> path, @Nullable SourceKind stated)
      throws IOException {
    if (source.matches("(?i)(https?|ssh|git)://.*\\.git/?|(ssh|git)://.*|[\\w.-]+@[\\w.-]+:.*")
        || (stated == GIT && isUrl(source))) {
      throw Problem.Kind.INVALID.because(
          source + " is a git repository on another machine",
          "run `git clone --mirror` on it, and import that copy");
    } else if (source.equals(STANDARD_INPUT) || isUrl(source)) {
      return agreed(source, SVN, stated);
    }
    Path given = path.get();
    if (!Files.readAttributes(given, BasicFileAttributes.class).isDirectory()) {
      return agreed(source, SVN, stated);
    }
    Path folder = given.toRealPath();
    if (isSvnRepository(folder) || isGitStorage(folder)) {
      return agreed(source, isSvnRepository(folder) ? SVN : GIT, stated);
    }
    for (Path above = folder; above != null; above = above.getParent()) {
      Optional<String> storage = storageIn(above);
      if (storage.isPresent()) {
        throw Problem.Kind.INVALID.because(
            source
                + (above.equals(folder) ? " is " : " is inside ")
                + storage.get()
                + ", whose files are not the work",
            isSvnRepository(above) || isGitStorage(above)
                ? "import " + above + " itself"
                : "convert it to git first, or import a checkout of it");
      }
    }
    boolean clone = Files.exists(folder.resolve(".git"));
    if (stated == FILES
        || (stated == null
            && (clone || Files.exists(folder.resolve(".svn")))
            && hasSFile(folder))) {
      return FILES;
    } else if (Files.exists(folder.resolve(".svn/wc.db")) && !clone) {
      throw Problem.Kind.INVALID.because(
          source + " is a Subversion working copy, which has no history",
          "import the repository that `svn info` names; or give --from files for these files alone");
    }
    return agreed(source, clone ? GIT : FILES, stated);
  }

  /** What the folder is, if it is where another system stores its history. */
  public static Optional<String> storageIn(Path folder) {
    if (isSvnRepository(folder)) {
      return Optional.of("a Subversion repository");
    } else if (isGitStorage(folder)) {
      return Optional.of("a git repository");
    } else if (has(folder, "CVSROOT/config,v")) {
      return Optional.of("a CVS repository");
    } else if (has(folder, "00changelog.i") && has(folder, "requires")) {
      return Optional.of("a Mercurial repository");
    } else if (has(folder, "branch-format") && has(folder, "branch-lock")) {
      return Optional.of("a Bazaar repository");
    } else if (has(folder, "wc.db") && has(folder, "pristine")) {
      return Optional.of("the private folder of a Subversion working copy");
    }
    return Optional.empty();
  }

  private static boolean isSvnRepository(Path folder) {
    return has(folder, "format") && has(folder, "db/fs-type");
  }

  private static boolean isGitStorage(Path folder) {
    return has(folder, "HEAD") && has(folder, "objects") && has(folder, "refs");
  }

  private static boolean has(Path folder, String name) {
    return Files.exists(folder.resolve(name));
  }

  private static boolean hasSFile(Path folder) throws IOException {
    try (Stream<Path> found =
        Files.find(
            folder,
            Integer.MAX_VALUE,
            (path, _) ->
                String.valueOf(path.getFileName()).startsWith("s.")
                    && requireNonNull(path.getParent()).endsWith("SCCS"))) {
      return found.findAny().isPresent();
    }
  }

  private static SourceKind agreed(String source, SourceKind found, @Nullable SourceKind stated) {
    if (stated != null && stated != found) {
      throw Problem.Kind.INVALID.because(
          source
              + switch (stated) {
                case FILES -> " is no directory of files to work on";
                case GIT -> " is no git repository, or not the top of one";
                case SVN -> " is no Subversion repository or dump";
              },
          "check the path, or leave --from out");
    }
    return found;
  }
}
