package weft.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Checks and wording for text that users supply. */
public final class Texts {
  private static final int LISTED = 20;

  private Texts() {}

  /** Refuses text that is blank, too long, or that a database or UTF-8 cannot hold. */
  public static void require(String what, String text, int maxBytes) {
    if (text.isBlank()) {
      throw Problem.Kind.INVALID.because(what + " is empty");
    }
    if (text.getBytes(UTF_8).length > maxBytes) {
      throw Problem.Kind.TOO_LARGE.because(what + " is over " + maxBytes + " bytes", "shorten it");
    }
    if (text.indexOf(0) >= 0 || !UTF_8.newEncoder().canEncode(text)) {
      throw Problem.Kind.INVALID.because(what + " holds a NUL or half a character", "remove it");
    }
  }

  /** Refuses an empty or oversized list of files. */
  public static void requireFiles(List<?> files) {
    if (files.isEmpty()) {
      throw Problem.Kind.INVALID.because("the request names no file");
    }
    if (files.size() > Limits.FILES_PER_REQUEST) {
      throw tooManyFiles();
    }
  }

  public static ProblemException tooManyFiles() {
    return Problem.Kind.TOO_LARGE.because(
        "one request takes at most " + Limits.FILES_PER_REQUEST + " files", "send them in parts");
  }

  /** One line for each of the first few, then a count, so that a reply stays small. */
  public static String lines(List<String> lines) {
    return lines(lines, line -> line);
  }

  public static <T> String lines(List<T> items, Function<T, String> wording) {
    String first = items.stream().limit(LISTED).map(wording).collect(Collectors.joining("\n"));
    return items.size() > LISTED ? first + "\nand " + (items.size() - LISTED) + " more" : first;
  }
}
