package weft.history.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import weft.history.objects.Lease;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.protocol.BundleReader;
import weft.protocol.Json;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.protocol.history.ImportReport;
import weft.sccs.tree.TreeLayout;
import weft.service.http.RequestMemory;

/** The uploaded files that no step has used yet, by location. */
final class SourceTree {
  private static final int MEMORY_PER_FILE = 750;

  /** Leaves room for the attic's prefix, and for the folder that a disc or a user adds. */
  private static final int LOCATION_BYTES = 2 * ProjectPath.PATH_BYTES;

  private static final int NAME_BYTES = 255;

  private final NavigableMap<String, SourceFile> files = new TreeMap<>();

  record SourceFile(String location, Path content, Mode mode, boolean writable) {
    boolean executable() {
      return mode == Mode.EXECUTABLE;
    }
  }

  static SourceTree receive(InputStream body, Lease lease, Findings findings) throws IOException {
    SourceTree tree = new SourceTree();
    BundleReader bundle = new BundleReader(body);
    for (var entry = bundle.nextWithinLimits(); entry != null; entry = bundle.nextWithinLimits()) {
      String location = entry.name().replaceFirst("^(\\./)+", "");
      List<String> names = List.of(location.split("/", -1));
      if (names.contains("..") || names.contains(".") || names.contains("")) {
        throw Problem.Kind.INVALID.because(
            "'" + entry.name() + "' is not a plain path inside the tree",
            "pack the tree with tar -C DIR .");
      }
      if (location.indexOf('\uFFFD') >= 0 || location.indexOf(0) >= 0) {
        findings.leftOut(location, "its name is not UTF-8 text");
      } else if (bytes(location.replaceFirst("^" + TreeLayout.keptInAttic(""), "")) > LOCATION_BYTES
          || names.stream().anyMatch(name -> bytes(name) > NAME_BYTES)) {
        findings.leftOut(location, "its path is too long");
      } else if (entry.symlink() && entry.size() > Limits.LINK_BYTES) {
        findings.leftOut(location, "its target is too long");
      } else {
        RequestMemory.keepOrRefuse(MEMORY_PER_FILE + 2L * location.length());
        Path content = lease.newScratchFile();
        Files.copy(entry.content(), content);
        if (tree.files.put(
                location, new SourceFile(location, content, modeOf(entry), entry.writable()))
            != null) {
          throw Problem.Kind.INVALID.because(location + " is in the tar stream twice");
        }
      }
    }
    return tree;
  }

  private static Mode modeOf(BundleReader.Entry entry) {
    if (entry.symlink()) {
      return Mode.SYMLINK;
    }
    return entry.executable() ? Mode.EXECUTABLE : Mode.FILE;
  }

  Map<String, String> takeLogins() throws IOException {
    SourceFile file = files.remove(ImportReport.LOGINS);
    if (file == null) {
      return Map.of();
    }
    try (InputStream in = Files.newInputStream(file.content())) {
      Map<String, String> users = Json.readRequest(in, ImportReport.Logins.class).users();
      users.forEach(
          (login, user) -> {
            Texts.require("a login", login, NAME_BYTES);
            Texts.require("the user for " + login, user, NAME_BYTES);
          });
      return users;
    }
  }

  Optional<SourceFile> take(String location) {
    return Optional.ofNullable(files.remove(location));
  }

  /** Takes those whose location passes the test, in order. */
  List<SourceFile> takeAll(Predicate<String> test) {
    List<SourceFile> taken =
        files.values().stream().filter(file -> test.test(file.location())).toList();
    taken.forEach(file -> files.remove(file.location()));
    return taken;
  }

  private static int bytes(String text) {
    return text.getBytes(UTF_8).length;
  }
}
