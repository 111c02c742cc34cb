package weft.sccs.local;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Arrays;
import weft.files.Sha256;
import weft.sccs.Fingerprint;
import weft.sccs.Keywords;
import weft.sccs.SFile;

/** Tells a working file that {@code get} can make again from one that holds somebody's work. */
public final class Copies {
  private Copies() {}

  /** Whether it equals a revision, or the tip but for lines whose keywords were expanded. */
  public static boolean isCopyOf(SFile history, Path working) throws IOException {
    if (history
        .fingerprints()
        .containsValue(new Fingerprint(Sha256.of(working), Files.size(working)))) {
      return true;
    }
    // Classic get leaves an expanded copy read-only, and expands nothing in an encoded file.
    if (history.tip().isEmpty()
        || history.isEncoded()
        || Files.getPosixFilePermissions(working).contains(PosixFilePermission.OWNER_WRITE)) {
      return false;
    }
    Path tip = Files.createTempFile("weft-tip", ".tmp");
    try {
      try (OutputStream out = Files.newOutputStream(tip)) {
        history.extract(history.tip().get(), out);
      }
      return differOnlyAtKeywords(tip, working);
    } finally {
      Files.delete(tip);
    }
  }

  private static boolean differOnlyAtKeywords(Path stored, Path working) throws IOException {
    try (InputStream ours = new BufferedInputStream(Files.newInputStream(stored));
        InputStream theirs = new BufferedInputStream(Files.newInputStream(working))) {
      while (true) {
        byte[] line = nextLine(ours);
        byte[] other = nextLine(theirs);
        if (line.length == 0 || other.length == 0) {
          return line.length == other.length;
        }
        if (!Arrays.equals(line, other) && !Keywords.presentIn(new ByteArrayInputStream(line))) {
          return false;
        }
      }
    }
  }

  /** With its newline; empty at the end. */
  private static byte[] nextLine(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int b = in.read(); b >= 0; b = in.read()) {
      line.write(b);
      if (b == '\n') {
        break;
      }
    }
    return line.toByteArray();
  }
}
