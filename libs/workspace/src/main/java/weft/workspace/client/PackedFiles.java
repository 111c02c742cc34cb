package weft.workspace.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import weft.files.Sha256;
import weft.protocol.BundleWriter;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.Texts;

/** The files of an import as they were read, so that one which changes meanwhile is not sent. */
final class PackedFiles {
  private final Map<String, Packed> packed = new TreeMap<>();

  private record Packed(Path file, Map<String, Object> stamp, String sha256) {}

  void add(BundleWriter bundle, String location, Path file) throws IOException {
    Map<String, Object> stamp = stampOf(file);
    MessageDigest digest = Sha256.newDigest();
    try {
      Set<PosixFilePermission> mode = Files.getPosixFilePermissions(file);
      bundle.add(
          location,
          Files.size(file),
          mode.contains(PosixFilePermission.OWNER_EXECUTE),
          mode.contains(PosixFilePermission.OWNER_WRITE),
          out -> Files.copy(file, new DigestOutputStream(out, digest)));
    } catch (IOException e) {
      if (e instanceof NoSuchFileException || !stamp.equals(stampOf(file))) {
        throw changed(List.of(location));
      }
      throw e;
    }
    packed.put(location, new Packed(file, stamp, Sha256.hex(digest)));
  }

  /** Reads each again, since a write through a mapping need not change the file's times. */
  void requireUnchanged() throws IOException {
    List<String> changed = new ArrayList<>();
    for (Map.Entry<String, Packed> each : packed.entrySet()) {
      if (!isUntouched(each.getKey())
          || !Sha256.of(each.getValue().file()).equals(each.getValue().sha256())
          || !isUntouched(each.getKey())) {
        changed.add(each.getKey());
      }
    }
    if (!changed.isEmpty()) {
      throw changed(changed);
    }
  }

  boolean isUntouched(String location) throws IOException {
    return get(location).stamp().equals(stampOf(get(location).file()));
  }

  String sha256(String location) {
    return get(location).sha256();
  }

  private Packed get(String location) {
    return Objects.requireNonNull(packed.get(location));
  }

  /** Empty for a file that is gone. */
  private static Map<String, Object> stampOf(Path file) throws IOException {
    try {
      return Files.readAttributes(file, "unix:ino,size,ctime,lastModifiedTime");
    } catch (NoSuchFileException _) {
      return Map.of();
    }
  }

  private static ProblemException changed(List<String> locations) {
    return Problem.Kind.CONFLICT.because(
        Texts.lines(
            locations.stream().map(location -> location + " changed while it was read").toList()),
        "nothing was imported; run it again when nothing writes to the tree");
  }
}
