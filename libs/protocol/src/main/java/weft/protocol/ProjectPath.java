package weft.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A file's place in a project: relative, with {@code /} between names, and never outside it. The
 * constructor resolves {@code .}, {@code ..} and doubled slashes, and keeps each name's spelling.
 */
public record ProjectPath(@JsonValue String value) implements Comparable<ProjectPath> {
  @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
  public ProjectPath {
    value = resolved(value);
  }

  /** The same for the composed and decomposed spellings of a name. */
  public String composed() {
    return Normalizer.normalize(value, Normalizer.Form.NFC);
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
    return last != '/' && text.length() <= Limits.NAME_BYTES && !text.contains("SCCS");
  }

  private static String resolved(String text) {
    if (isPlain(text)) {
      return text;
    }
    if (text.startsWith("/")) {
      throw refused(text, "it is absolute", "give a path inside the project");
    }
    if (text.codePoints()
        .anyMatch(c -> c == 0 || c == 0xFFFD || Character.getType(c) == Character.SURROGATE)) {
      throw refused(text, "its name is not UTF-8 text", "rename the file");
    }
    List<String> names = new ArrayList<>();
    for (String name : text.split("/", -1)) {
      if (name.equals("..")) {
        if (names.isEmpty()) {
          throw refused(text, "it leads out of the project", "give a path inside the project");
        }
        names.removeLast();
      } else if (!name.isEmpty() && !name.equals(".")) {
        names.add(name);
      }
    }
    if (names.isEmpty()) {
      throw refused(text, "it names no file", "give a file's path");
    }
    for (String name : names) {
      if (name.equals("SCCS") || name.equalsIgnoreCase(".weft")) {
        throw refused(text, "the name " + name + " is reserved", "rename it");
      }
      if (name.getBytes(UTF_8).length > Limits.NAME_BYTES) {
        throw refused(text, "a name in it is over " + Limits.NAME_BYTES + " bytes", "shorten it");
      }
    }
    String path = String.join("/", names);
    if (path.getBytes(UTF_8).length > Limits.PATH_BYTES) {
      throw refused(text, "it is over " + Limits.PATH_BYTES + " bytes", "shorten it");
    }
    return path;
  }

  private static ProblemException refused(String text, String cause, String hint) {
    String shown = text.length() > 300 ? text.substring(0, 300) + "..." : text;
    return Problem.Kind.INVALID.because("'" + shown + "' cannot be a project path: " + cause, hint);
  }
}
