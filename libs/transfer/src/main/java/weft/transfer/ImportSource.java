package weft.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.convert.SourceKind;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.ImportReport;
import weft.sccs.tree.TreeLayout;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.workspace.client.LocalTree;

/**
 * A directory as an import sees it. Links stay links, but for those through which classic SCCS
 * finds an s-file.
 */
final class ImportSource {
  private final Path root;
  private final ScratchMap<Entry> entries;
  private final ScratchMap<ImportReport.Note> notes;
  private final ScratchMap<ImportReport.Note> leftOut;

  /** A file, or a symbolic link with that target. */
  record Entry(String location, @Nullable String target) {}

  ImportSource(Path directory, Scratch scratch) throws IOException {
    root = directory.toRealPath();
    entries = scratch.map(Entry.class);
    notes = scratch.map(ImportReport.Note.class);
    leftOut = scratch.map(ImportReport.Note.class);
    if (!Files.isDirectory(root)) {
      throw new NotDirectoryException(directory.toString());
    }
    if (root.endsWith("SCCS")) {
      throw Problem.Kind.INVALID.because(
          directory + " is an SCCS folder, whose s-files would become plain files",
          "import the folder above it");
    }
    LocalTree.walk(
        root,
        folder -> SourceKind.storageIn(folder).isPresent(),
        (path, kind) -> {
          String location = root.relativize(path).toString();
          switch (kind) {
            case FILE -> addFile(location, path);
            case NOT_REGULAR -> addIrregular(location, path);
            case PASSED_OVER -> {
              if (LocalTree.isPrivate(path)) {
                note(
                    location, "passed over, as a workspace or a version control tool's own folder");
              } else {
                leaveOut(
                    location,
                    "it is "
                        + SourceKind.storageIn(path).orElse("gone")
                        + ", whose files are not the work");
              }
            }
          }
        });
  }

  /** By location. */
  Iterable<Entry> entries() {
    return entries;
  }

  Path fileAt(String location) {
    return root.resolve(location);
  }

  Iterable<ImportReport.Note> notes() {
    return notes;
  }

  Iterable<ImportReport.Note> leftOut() {
    return leftOut;
  }

  void leaveOut(String location, String cause) {
    leftOut.put(location, new ImportReport.Note(location, cause));
  }

  private void note(String location, String cause) {
    notes.put(location, new ImportReport.Note(location, cause));
  }

  private void addFile(String location, Path file) throws IOException {
    Limits.requireSize(location, Files.size(file));
    add(new Entry(location, null));
  }

  private void add(Entry entry) {
    if (entry.location.indexOf('\uFFFD') >= 0) {
      leaveOut(entry.location, ImportReport.NOT_TEXT);
    } else {
      entries.put(entry.location, entry);
    }
  }

  private void addIrregular(String location, Path file) throws IOException {
    if (!Files.isSymbolicLink(file)) {
      leaveOut(location, "it is a device, a socket or a pipe");
      return;
    }
    String target = Files.readSymbolicLink(file).toString();
    if (file.endsWith("SCCS") && Files.isDirectory(file)) {
      note(
          location,
          "it is a symbolic link to "
              + target
              + ", whose s-files are copied; they are no longer shared");
      try (Stream<Path> inside = Files.list(file)) {
        for (Path each : inside.sorted().toList()) {
          String name = each.getFileName().toString();
          if (name.startsWith("s.")) {
            addSFile(location + "/" + name, each);
          } else if (name.startsWith("p.")) {
            note(location + "/" + name, "it records an open edit, which does not become a lock");
          }
        }
      }
    } else if (TreeLayout.pathOf(location).isPresent()) {
      if (addSFile(location, file)) {
        note(
            location,
            "it is a symbolic link to "
                + target
                + ", which is copied; the history is no longer shared");
      }
    } else if (target.indexOf('\uFFFD') >= 0) {
      leaveOut(location, "it is a symbolic link whose target is not UTF-8 text");
    } else {
      add(new Entry(location, target));
    }
  }

  /** Nothing but an s-file is ever read through a link. */
  private boolean addSFile(String location, Path file) throws IOException {
    if (Files.isRegularFile(file)) {
      try (InputStream in = Files.newInputStream(file)) {
        if (new String(in.readNBytes(2), ISO_8859_1).equalsIgnoreCase("\1h")) {
          addFile(location, file);
          return true;
        }
      }
    }
    leaveOut(location, "it is reached through a symbolic link, which leads to no s-file");
    return false;
  }
}
