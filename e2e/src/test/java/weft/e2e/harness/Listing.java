package weft.e2e.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Map;
import java.util.TreeMap;
import weft.files.Sha256;
import weft.workspace.client.LocalTree;

/** A directory as a map, so that a difference names its files. */
public final class Listing {
  private Listing() {}

  /** Each file's digest, and whether it is executable; each link's target. */
  public static Map<String, String> of(Path root) throws IOException {
    Map<String, String> files = new TreeMap<>();
    LocalTree tree = LocalTree.scan(root);
    for (Path link : tree.notRegular()) {
      files.put(root.relativize(link).toString(), "-> " + Files.readSymbolicLink(link));
    }
    for (Path file : tree.files()) {
      files.put(
          root.relativize(file).toString(),
          Sha256.of(file)
              + (Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE)
                  ? " x"
                  : ""));
    }
    assertThat(files).as("the files of %s", root).isNotEmpty();
    return files;
  }

  /** The same for an s-file tree, whichever version its log names. */
  public static Map<String, String> ofAnyVersion(Path root) throws IOException {
    Map<String, String> files = of(root);
    String log = "SCCS/weft/log";
    files.put(log, Files.readString(root.resolve(log)).replaceFirst("^weft-log [0-9]+", ""));
    return files;
  }
}
