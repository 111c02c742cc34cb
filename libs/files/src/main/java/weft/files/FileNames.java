package weft.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.util.HexFormat;

/** Converts between paths and byte strings. The JDK's own conversion loses what is not UTF-8. */
public final class FileNames {
  private FileNames() {}

  /** Resolves a name as the kernel would: {@code ..} and links are left for it to follow. */
  public static Path resolve(Path directory, String name) {
    if (isAscii(name)) {
      return directory.resolve(name);
    } else if (Platform.WINDOWS) {
      return directory.resolve(new String(name.getBytes(ISO_8859_1), UTF_8));
    }
    Path path = name.startsWith("/") ? Path.of("/") : directory;
    for (String part : name.split("/", -1)) {
      // A file URI is the one public way to hand the JDK a name's bytes.
      path =
          isAscii(part)
              ? path.resolve(part)
              : path.resolve(
                  Path.of(
                          URI.create(
                              "file:///"
                                  + HexFormat.of()
                                      .withPrefix("%")
                                      .formatHex(part.getBytes(ISO_8859_1))))
                      .getFileName());
    }
    return path;
  }

  /** The bytes of a path's last name. */
  public static String nameOf(Path path) {
    Path name = path.getFileName();
    return name == null ? "" : isAscii(name.toString()) ? name.toString() : baseName(of(path));
  }

  /** The bytes of the absolute path. */
  public static String of(Path path) {
    String text = path.toAbsolutePath().toString();
    if (isAscii(text) || Platform.WINDOWS) {
      return new String(text.getBytes(UTF_8), ISO_8859_1);
    }
    return URLDecoder.decode(path.toUri().getRawPath().replace("+", "%2B"), ISO_8859_1)
        .replaceFirst("(?<=.)/\\z", "");
  }

  /** What follows the last slash. */
  public static String baseName(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** Up to and with the last slash; empty if there is none. */
  public static String folderOf(String name) {
    return name.substring(0, name.lastIndexOf('/') + 1);
  }

  private static boolean isAscii(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) > 0x7f) {
        return false;
      }
    }
    return true;
  }
}
