package weft.tools.sccs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import weft.files.Durable;
import weft.files.FileNames;
import weft.sccs.format.SccsException;
import weft.sccs.local.SccsFolders;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.ProjectHome;

/** {@code sccs init} and {@code sccs root}. */
final class SccsProjects {
  private SccsProjects() {}

  static int init(Invocation call, List<String> words) throws IOException {
    Options options = Options.parse(words, "fis");
    int status = ExitStatus.OK;
    for (String name : options.operands().isEmpty() ? List.of(".") : options.operands()) {
      try {
        init(call.resolve(name).normalize(), options);
      } catch (IOException e) {
        call.complain(name, e);
        status = ExitStatus.FAILED;
      }
    }
    return status;
  }

  private static void init(Path directory, Options options) throws IOException {
    ProjectHome home = new ProjectHome(directory);
    Optional<ProjectHome> around = ProjectHome.of(directory);
    if (around.isPresent() && !options.has('f')) {
      throw new SccsException(
          "sc10", "it is already in the project at " + FileNames.of(around.get().path()));
    }
    if (options.has('i') && home.isOffTree()) {
      throw new SccsException("sc11", "its histories are kept in .sccs/data");
    }
    if (!options.has('i')
        && !home.isOffTree()
        && Files.isDirectory(directory)
        && !SccsFolders.below(directory, "SCCS").isEmpty()) {
      throw new SccsException(
          "sc11", "it has SCCS folders, which a project without -i would not use");
    }
    Durable.createDirectories(options.has('i') ? home.settings() : home.data());
  }

  static int root(Invocation call, List<String> words) throws IOException {
    Options options = Options.parse(words, "v");
    if (options.operands().size() > 1) {
      throw new SccsException("cm8", "root takes one directory at most");
    }
    Path directory =
        options.operands().isEmpty()
            ? call.directory()
            : call.resolve(options.operands().getFirst());
    ProjectHome home =
        ProjectHome.of(directory)
            .orElseThrow(() -> new SccsException("sc12", "this is in no project"));
    call.io().print(FileNames.of(home.path()) + "\n");
    if (options.has('v')) {
      call.io()
          .print(
              "directory: "
                  + home.nameOf(directory).filter(name -> !name.isEmpty()).orElse(".")
                  + "\nhistories: "
                  + (home.isOffTree() ? "off tree" : "in tree")
                  + "\n");
    }
    return ExitStatus.OK;
  }
}
