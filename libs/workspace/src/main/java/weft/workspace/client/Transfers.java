package weft.workspace.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.Trees;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.ImportReport;

/** Moves whole trees between a directory and a server. */
public final class Transfers {
  private Transfers() {}

  /** The server's report, with what could not be sent among its left-out files. */
  public record Imported(ImportReport report, List<String> passedOver) {}

  public static Imported importTree(Path directory, RemoteProject project, ZoneId zone)
      throws IOException {
    Path root = directory.toRealPath();
    if (!Files.isDirectory(root)) {
      throw new NotDirectoryException(directory.toString());
    }
    if (root.endsWith("SCCS")) {
      throw Problem.Kind.INVALID.because(
          directory + " is an SCCS folder, whose s-files would become plain files",
          "import the folder above it");
    }
    LocalTree tree = LocalTree.scan(root);
    List<ImportReport.Note> leftOut = new ArrayList<>();
    tree.notRegular()
        .forEach(
            file ->
                leftOut.add(
                    new ImportReport.Note(
                        root.relativize(file).toString(),
                        "it is a symbolic link or a special file")));
    ImportReport report =
        project.create(
            zone,
            bundle -> {
              for (Path file : tree.files()) {
                String location = root.relativize(file).toString();
                Limits.requireSize(location, Files.size(file));
                bundle.add(location, file);
              }
            });
    leftOut.addAll(report.leftOut());
    return new Imported(
        new ImportReport(
            report.project(),
            report.histories(),
            report.plainFiles(),
            report.revisions(),
            report.keywordFiles(),
            report.commonOddities(),
            report.oddities(),
            report.unreadable(),
            leftOut),
        tree.passedOver().stream().map(folder -> root.relativize(folder).toString()).toList());
  }

  /**
   * Fills an absent or empty directory, and syncs it. A failure leaves it empty. Returns a count.
   */
  public static int export(RemoteProject project, Path directory) throws IOException {
    requireRoom(directory);
    project.head();
    Durable.createDirectories(directory);
    Path root = directory.toRealPath();
    AtomicInteger files = new AtomicInteger();
    try {
      project.export(
          entry -> {
            Path file = root.resolve(entry.name()).normalize();
            if (!file.startsWith(root)) {
              throw new IOException(
                  "the server sent " + entry.name() + ", which is outside the tree");
            }
            Files.createDirectories(file.getParent());
            Files.copy(entry.content(), file);
            Files.setPosixFilePermissions(
                file,
                PosixFilePermissions.fromString(entry.executable() ? "r-xr-xr-x" : "r--r--r--"));
            files.incrementAndGet();
          });
      Durable.syncTree(root);
    } catch (IOException | RuntimeException e) {
      try (Stream<Path> written = Files.list(root)) {
        for (Path path : written.toList()) {
          Trees.delete(path);
        }
      }
      throw e;
    }
    return files.get();
  }

  public static void requireRoom(Path directory) throws IOException {
    if (!Trees.isAbsentOrEmpty(directory)) {
      throw Problem.Kind.CONFLICT.because(
          directory + " is not an empty directory", "give a new one");
    }
  }
}
