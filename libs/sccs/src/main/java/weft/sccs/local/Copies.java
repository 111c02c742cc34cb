package weft.sccs.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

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
import weft.sccs.SFile;
import weft.sccs.keywords.Keywords;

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
    // Classic get leaves an expanded copy read-only.
    return !Files.getPosixFilePermissions(working).contains(PosixFilePermission.OWNER_WRITE)
        && isExpandedTip(history, working);
  }

  /** Whether it is the tip, with anything at all in place of each keyword. */
  public static boolean isExpandedTip(SFile history, Path working) throws IOException {
    if (history.tip().isEmpty() || history.isEncoded()) {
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
        if (!Arrays.equals(line, other)
            && !(Keywords.presentIn(new ByteArrayInputStream(line)) && keepsTheRest(line, other))) {
          return false;
        }
      }
    }
  }

  /** Whether the text around a line's keywords is all there, in order. */
  private static boolean keepsTheRest(byte[] stored, byte[] working) {
    String[] pieces = new String(stored, ISO_8859_1).split("%[A-Za-z]%", -1);
    String line = new String(working, ISO_8859_1);
    int at = line.startsWith(pieces[0]) ? pieces[0].length() : -1;
    for (int n = 1; n < pieces.length - 1 && at >= 0; n++) {
      int found = line.indexOf(pieces[n], at);
      at = found < 0 ? -1 : found + pieces[n].length();
    }
    return at >= 0 && line.substring(at).endsWith(pieces[pieces.length - 1]);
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
