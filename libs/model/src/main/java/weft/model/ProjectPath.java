package weft.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import weft.model.InvalidValueException.Reason;

/**
 * A file's place in a project: relative, with {@code /} between names, and never outside it. The
 * constructor resolves {@code .}, {@code ..} and doubled slashes, and keeps each name's spelling.
 */
public record ProjectPath(String value) implements Comparable<ProjectPath> {
  public static final int PATH_BYTES = 1024;

  /** A file system's 255 bytes, less the {@code s.} of the s-file. */
  public static final int NAME_BYTES = 253;

  public ProjectPath {
    value = resolved(value);
  }

  /** Refuses text such as {@code a/..}, which the constructor would resolve to another path. */
  public static ProjectPath exactly(String text) {
    ProjectPath path = new ProjectPath(text);
    if (!path.value.equals(text)) {
      throw refused(text, "it does not end in a file's name", Reason.PATH_EMPTY);
    }
    return path;
  }

  /** The same for the composed and decomposed spellings of a name. */
  public String composed() {
    return composed(value);
  }

  public static String composed(String name) {
    // The tables take long to load, and ASCII needs none.
    return name.getBytes(UTF_8).length == name.length()
        ? name
        : Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** The folders that lead to a path, outermost first, without the root. */
  public static List<String> foldersOf(String path) {
    List<String> folders = new ArrayList<>();
    for (int end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
      folders.add(path.substring(0, end));
    }
    return folders;
  }

  /** Whether it is that path, or below it. */
  public boolean isWithin(ProjectPath root) {
    return value.startsWith(root.value)
        && (value.length() == root.value.length() || value.charAt(root.value.length()) == '/');
  }

  /** The same for paths that a case-blind file system cannot tell apart. */
  public String folded() {
    return composed().toLowerCase(Locale.ROOT);
  }

  @Override
  public int compareTo(ProjectPath other) {
    return value.compareTo(other.value);
  }

  @Override
  public String toString() {
    return value;
  }

  /** Most paths are short, ASCII and have no name that starts with a dot. They need no more. */
  private static boolean isPlain(String text) {
    byte last = '/';
    for (byte each : text.getBytes(UTF_8)) {
      // A lone surrogate is encoded as a question mark.
      if (each <= 0 || each == '?' || (last == '/' && (each == '/' || each == '.'))) {
        return false;
      }
      last = each;
    }
    return last != '/' && text.length() <= NAME_BYTES && !text.contains("SCCS");
  }

  private static String resolved(String text) {
    if (isPlain(text)) {
      return text;
    }
    if (text.startsWith("/")) {
      throw refused(text, "it is absolute", Reason.PATH_OUTSIDE);
    }
    if (text.codePoints()
        .anyMatch(c -> c == 0 || c == 0xFFFD || Character.getType(c) == Character.SURROGATE)) {
      throw refused(text, "its name is not UTF-8 text", Reason.PATH_NOT_TEXT);
    }
    List<String> names = new ArrayList<>();
    for (String name : text.split("/", -1)) {
      if (name.equals("..")) {
        if (names.isEmpty()) {
          throw refused(text, "it leads out of the project", Reason.PATH_OUTSIDE);
        }
        names.removeLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    if (names.isEmpty()) {
      throw refused(text, "it names no file", Reason.PATH_EMPTY);
    }
    for (String name : names) {
      if (name.equals("SCCS") || name.equalsIgnoreCase(".weft")) {
        throw refused(text, "the name " + name + " is reserved", Reason.PATH_RESERVED);
      }
      if (name.getBytes(UTF_8).length > NAME_BYTES) {
        throw refused(text, "a name in it is over " + NAME_BYTES + " bytes", Reason.PATH_TOO_LONG);
      }
    }
    String path = String.join("/", names);
    if (path.getBytes(UTF_8).length > PATH_BYTES) {
      throw refused(text, "it is over " + PATH_BYTES + " bytes", Reason.PATH_TOO_LONG);
    }
    return path;
  }

  private static InvalidValueException refused(String text, String cause, Reason reason) {
    String shown = text.length() > 300 ? text.substring(0, 300) + "..." : text;
    return new InvalidValueException(reason, "'" + shown + "' cannot be a project path: " + cause);
  }
}
