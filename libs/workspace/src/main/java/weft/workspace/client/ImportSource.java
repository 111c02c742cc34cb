package weft.workspace.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import weft.files.PathFaults;
import weft.protocol.BundleWriter;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.ImportReport;
import weft.sccs.tree.TreeLayout;

/**
 * A directory as an import sees it. Links stay links, but for those through which classic SCCS
 * finds an s-file.
 */
record ImportSource(
    SortedMap<String, Path> files,
    SortedMap<String, String> links,
    List<ImportReport.Note> notes,
    List<ImportReport.Note> leftOut) {
  static ImportSource of(Path directory) throws IOException {
    Path root = directory.toRealPath();
    if (!Files.isDirectory(root)) {
      throw new NotDirectoryException(directory.toString());
    }
    if (root.endsWith("SCCS")) {
      throw Problem.Kind.INVALID.because(
          directory + " is an SCCS folder, whose s-files would become plain files",
          "import the folder above it");
    }
    ImportSource source =
        new ImportSource(new TreeMap<>(), new TreeMap<>(), new ArrayList<>(), new ArrayList<>());
    LocalTree tree = LocalTree.scan(root);
    tree.files().forEach(file -> source.files.put(root.relativize(file).toString(), file));
    PathFaults faults = new PathFaults();
    for (Path file : tree.notRegular()) {
      faults.attempt(() -> source.addIrregular(root.relativize(file).toString(), file));
    }
    faults.throwIfAny();
    tree.passedOver()
        .forEach(
            folder ->
                source.notes.add(
                    new ImportReport.Note(
                        root.relativize(folder).toString(),
                        "passed over, as a workspace or a version control tool's own folder")));
    return source;
  }

  /** Fails unless every file is still as it was read, once all are packed. */
  void pack(BundleWriter bundle, PackedFiles packed) throws IOException {
    for (Map.Entry<String, Path> file : files.entrySet()) {
      Limits.requireSize(file.getKey(), file.getValue().toFile().length());
      packed.add(bundle, file.getKey(), file.getValue());
    }
    for (Map.Entry<String, String> link : links.entrySet()) {
      bundle.addLink(link.getKey(), link.getValue());
    }
    packed.requireUnchanged();
  }

  private void addIrregular(String location, Path file) throws IOException {
    if (!Files.isSymbolicLink(file)) {
      leftOut.add(new ImportReport.Note(location, "it is a device, a socket or a pipe"));
      return;
    }
    String target = Files.readSymbolicLink(file).toString();
    if (file.endsWith("SCCS") && Files.isDirectory(file)) {
      notes.add(
          new ImportReport.Note(
              location,
              "it is a symbolic link to "
                  + target
                  + ", whose s-files are copied; they are no longer shared"));
      try (Stream<Path> inside = Files.list(file)) {
        for (Path each : inside.sorted().toList()) {
          String name = each.getFileName().toString();
          if (name.startsWith("s.")) {
            addSFile(location + "/" + name, each);
          } else if (name.startsWith("p.")) {
            notes.add(
                new ImportReport.Note(
                    location + "/" + name,
                    "it records an open edit, which does not become a lock"));
          }
        }
      }
    } else if (TreeLayout.pathOf(location).isPresent()) {
      if (addSFile(location, file)) {
        notes.add(
            new ImportReport.Note(
                location,
                "it is a symbolic link to "
                    + target
                    + ", which is copied; the history is no longer shared"));
      }
    } else if (target.indexOf('\uFFFD') >= 0) {
      leftOut.add(
          new ImportReport.Note(location, "it is a symbolic link whose target is not UTF-8 text"));
    } else {
      links.put(location, target);
    }
  }

  /** Nothing but an s-file is ever read through a link. */
  private boolean addSFile(String location, Path file) throws IOException {
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        if (new String(in.readNBytes(2), ISO_8859_1).equalsIgnoreCase("\1h")) {
          files.put(location, file);
          return true;
        }
      }
    }
    leftOut.add(
        new ImportReport.Note(
            location, "it is reached through a symbolic link, which leads to no s-file"));
    return false;
  }
}
