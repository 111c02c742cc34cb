package weft.protocol.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import weft.files.Sha256;
import weft.model.Mode;

/** A file of an import, as it was sent. {@code writable} is its owner's write bit. */
public record ImportFile(String location, String sha256, Mode mode, boolean writable) {
  /** Stands for a whole tree. The files come in the order of {@link String#compareTo}. */
  public static String digestOf(Iterable<ImportFile> files) {
    MessageDigest digest = Sha256.newDigest();
    for (ImportFile file : files) {
      digest.update(
          (file.sha256 + " " + file.mode + " " + file.writable + " " + file.location + "\0")
              .getBytes(UTF_8));
    }
    return Sha256.hex(digest);
  }
}
