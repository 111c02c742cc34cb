package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.SccsFolders;

/**
 * How the front end finds a file's history.
 *
 * @param root what {@code -d} or PROJECTDIR puts in front, with a final slash; or empty
 * @param folder what {@code -p} names, by default SCCS
 * @param project is null outside one, and where an option says where histories are
 * @param directory where relative names start
 */
public record HistoryNames(
    String root, String folder, @Nullable ProjectHome project, Path directory) {
  public static HistoryNames of(Invocation call, Options options) throws IOException {
    String root = options.has('d') ? options.value('d').orElseThrow() : projectDirectory(call);
    String folder =
        options
            .value('p')
            .map(given -> given.isEmpty() ? "." : given)
            .orElse("SCCS")
            .replaceFirst("(?<=.)/+(s\\.)?\\z", "");
    boolean told = !root.isEmpty() || options.has('p') || options.has('O');
    return new HistoryNames(
        root.isEmpty() || root.endsWith("/") ? root : root + "/",
        folder,
        told ? null : ProjectHome.of(call.directory()).orElse(null),
        call.directory());
  }

  /** The same, seen from a subdirectory, which is empty or ends in a slash. */
  public HistoryNames in(String below) {
    return new HistoryNames(
        root.isEmpty() ? "" : FileNames.of(FileNames.resolve(directory, rooted(below))) + "/",
        folder,
        project,
        FileNames.resolve(directory, below));
  }

  /** An s-file, or a directory of them. Names that are one already stay as they are. */
  public String of(Invocation call, String operand) throws IOException {
    if (operand.equals("-") || operand.isEmpty()) {
      return operand;
    }
    String history = ofFile(operand);
    if (Files.isRegularFile(call.resolve(history))) {
      return history;
    }
    for (String spelt : List.of(rooted(operand), operand)) {
      if (Files.isDirectory(call.resolve(spelt))) {
        String inside = folderIn(spelt + "/");
        return SccsFolders.historiesIn(call.resolve(spelt)).isEmpty()
                && Files.isDirectory(call.resolve(inside))
            ? inside
            : spelt;
      }
    }
    if (HistoryFile.isHistoryName(FileNames.baseName(operand))) {
      return Files.exists(call.resolve(rooted(operand))) ? rooted(operand) : operand;
    }
    return history;
  }

  /** The s-file of a working file, even of one whose own name starts with {@code s.}. */
  public String ofFile(String working) {
    return folderOf(FileNames.folderOf(working)) + "/s." + FileNames.baseName(working);
  }

  /** Where the histories of a directory are. {@code directory} is empty, or ends in a slash. */
  public String folderOf(String directory) {
    return folderIn(rooted(directory));
  }

  private String folderIn(String directory) {
    String start = directory.replaceFirst("/+\\z", "/");
    return start.isEmpty() ? folder : start + folder.replaceFirst("^/+", "");
  }

  /** Where a file or directory has its counterpart in the tree of histories. */
  public String rooted(String name) {
    if (project != null && project.isOffTree()) {
      Optional<String> inside = project.nameOf(FileNames.resolve(directory, name));
      if (inside.isPresent() && !(inside.get() + "/").startsWith(".sccs/")) {
        return FileNames.of(project.data())
            + "/"
            + inside.get()
            + (name.isEmpty() || name.endsWith("/") ? "/" : "");
      }
    }
    return root.isEmpty() ? name : root + name.replaceFirst("^/+", "");
  }

  /** A value that is no absolute path is a user, whose src or source is meant, if there is one. */
  public static String projectDirectory(Invocation call) throws IOException {
    String value = call.environment().getOrDefault("PROJECTDIR", "");
    if (value.isEmpty() || value.startsWith("/")) {
      return value;
    }
    ByteArrayOutputStream entry = new ByteArrayOutputStream();
    Invocation quiet = call.with(call.io().writingTo(entry));
    Programs.run(quiet, List.of("getent", "passwd", "--", value));
    quiet.io().flush();
    String[] fields = entry.toString(ISO_8859_1).split(":", -1);
    if (fields.length > 5 && fields[0].equals(value)) {
      for (String name : List.of("/src", "/source")) {
        if (Files.isDirectory(call.resolve(fields[5] + name))) {
          return fields[5] + name;
        }
      }
    }
    return value;
  }
}
