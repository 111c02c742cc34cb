package weft.sccs.git;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.files.FileNames;
import weft.files.IoErrors;
import weft.model.Changeset;
import weft.sccs.local.SccsFolders;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Scratch;

/** The s-files of a tree, each history's in the order of its chain. */
record Sources(List<Source> files, Iterable<Changeset> logged) {
  /** {@code key} is the log's number for its history, or else its location. */
  record Source(String location, String key, String path) {}

  /** A tree from {@code weft export} also has a log, and earlier s-files in its attic. */
  static Sources of(Path root) throws IOException {
    Map<String, Source> files = new LinkedHashMap<>();
    Iterable<Changeset> logged = List.of();
    if (Files.exists(root.resolve(TreeLayout.LOG))) {
      TreeLog log = readLog(root.resolve(TreeLayout.LOG));
      logged = log.changesets();
      Map<Long, String> paths = new HashMap<>();
      log.parts()
          .forEach(
              part ->
                  TreeLayout.pathOf(part.location())
                      .ifPresent(path -> paths.put(part.history(), path)));
      for (TreeLog.Part part : log.parts()) {
        String location = Commits.bytes(part.location());
        files.put(
            location,
            new Source(
                location,
                String.valueOf(part.history()),
                Commits.bytes(paths.getOrDefault(part.history(), part.origin()))));
      }
    }
    boolean isSccsFolder = root.toRealPath().endsWith("SCCS");
    for (String folder : isSccsFolder ? List.of("") : SccsFolders.below(root, "SCCS")) {
      String sccs = isSccsFolder ? "" : folder + "SCCS/";
      for (String name : SccsFolders.historiesIn(FileNames.resolve(root, sccs))) {
        files.putIfAbsent(
            sccs + name, new Source(sccs + name, sccs + name, folder + name.substring(2)));
      }
    }
    return new Sources(List.copyOf(files.values()), logged);
  }

  private static TreeLog readLog(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return TreeLog.read(in, Scratch.inMemory());
    } catch (IOException e) {
      throw new IOException(file + ": " + IoErrors.cause(e), e);
    }
  }
}
