package weft.sccs.local;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** The permissions of the files that the classic commands make. */
final class Modes {
  private Modes() {}

  /** Readable by all, as far as the umask allows; only the owner may ever write. */
  static String of(boolean writable, boolean executable, Caller caller) {
    int mode = (0444 | (writable ? 0200 : 0) | (executable ? 0111 : 0)) & ~caller.umask();
    StringBuilder text = new StringBuilder("rwxrwxrwx");
    for (int at = 0; at < text.length(); at++) {
      if ((mode & (0400 >> at)) == 0) {
        text.setCharAt(at, '-');
      }
    }
    return text.toString();
  }

  static String of(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }

  static boolean isExecutable(Path file) throws IOException {
    return of(file).contains("x");
  }
}
