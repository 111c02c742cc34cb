package weft.history.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import weft.history.objects.Lease;
import weft.protocol.BundleReader;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.sccs.tree.TreeLayout;

/** The uploaded files that no step has used yet, by location. */
final class SourceTree {
  /** Leaves room for the attic's prefix, and for the folder that a disc or a user adds. */
  private static final int LOCATION_BYTES = 2 * Limits.PATH_BYTES;

  private static final int NAME_BYTES = 255;

  private final NavigableMap<String, SourceFile> files = new TreeMap<>();

  record SourceFile(String location, Path content, boolean executable, boolean writable) {}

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
      } else {
        Path content = lease.newScratchFile();
        Files.copy(entry.content(), content);
        if (tree.files.put(
                location, new SourceFile(location, content, entry.executable(), entry.writable()))
            != null) {
          throw Problem.Kind.INVALID.because(location + " is in the tar stream twice");
        }
      }
    }
    return tree;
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
