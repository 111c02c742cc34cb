package weft.sccs.keywords;

import java.time.LocalDateTime;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;
import weft.sccs.Selection;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Timestamp;

/** What each id keyword stands for in one retrieved text. All are byte strings. */
public final class KeywordValues {
  private static final String WHAT = "@(#)";

  /** With Schily's keywords for dates with four-digit years. */
  private static final String SCHILY_LETTERS = Keywords.LETTERS + "degh";

  private final Selection selection;
  private final Map<Character, String> flags;
  private final String name;
  private final Surroundings surroundings;
  private final String what;
  private final String letters;
  private final long lastLine;
  private final @Nullable String[] known = new String[128];
  private @Nullable LocalDateTime now;

  /** What is costly to find out, and so is asked for only if a text needs it. */
  public record Surroundings(Supplier<String> absolutePath, Supplier<LocalDateTime> now) {}

  /**
   * @param path the s-file's absolute path
   * @param what replaces the value of %W%, unless it is empty; it may hold other keywords
   */
  public KeywordValues(Selection selection, String path, LocalDateTime now, String what) {
    this(selection, path, new Surroundings(() -> path, () -> now), what);
  }

  /** The same, with {@code path} spelt in any way. */
  public KeywordValues(Selection selection, String path, Surroundings surroundings, String what) {
    this.selection = selection;
    this.surroundings = surroundings;
    this.what = what;
    flags = selection.file().flags();
    name = path.substring(path.lastIndexOf('/') + 1);
    String usual = flag('x').equals("SCHILY") ? SCHILY_LETTERS : Keywords.LETTERS;
    letters = flags.containsKey('y') ? among(flag('y')) : usual;
    int scanned = Bytes.number(flag('s').strip());
    lastLine = scanned > 0 ? scanned : Long.MAX_VALUE;
  }

  private static String among(String enabled) {
    StringBuilder letters = new StringBuilder();
    for (int at = 0; at < SCHILY_LETTERS.length(); at++) {
      if (enabled.indexOf(SCHILY_LETTERS.charAt(at)) >= 0) {
        letters.append(SCHILY_LETTERS.charAt(at));
      }
    }
    return letters.toString();
  }

  /** Those of the keywords that are expanded. */
  String letters() {
    return letters;
  }

  String module() {
    return flag('m').isEmpty() ? name.substring(2) : flag('m');
  }

  /** Null if this is no keyword, or the y or s flag keeps it from being expanded. */
  @Nullable String of(char letter, long line) {
    if (line > lastLine || letters.indexOf(letter) < 0) {
      return null;
    }
    if (letter == 'C') {
      return Long.toString(line);
    }
    if (known[letter] == null) {
      known[letter] = letter == 'W' && !what.isEmpty() ? givenWhat() : valueOf(letter);
    }
    return known[letter];
  }

  private String givenWhat() {
    return Pattern.compile("%([ABD-ILMP-UWYZ])%")
        .matcher(what)
        .replaceAll(match -> Matcher.quoteReplacement(valueOf(match.group(1).charAt(0))));
  }

  private String valueOf(char letter) {
    Sid sid = selection.named().sid();
    return switch (letter) {
      case 'M' -> module();
      case 'I' -> sid.toString();
      case 'R' -> Integer.toString(sid.release());
      case 'L' -> Integer.toString(sid.level());
      case 'B' -> Integer.toString(sid.branch());
      case 'S' -> Integer.toString(sid.sequence());
      case 'Y' -> flag('t');
      case 'F' -> name;
      case 'P' -> surroundings.absolutePath().get();
      case 'Q' -> flag('q');
      case 'Z' -> WHAT;
      case 'W' -> WHAT + module() + "\t" + sid;
      case 'A' -> WHAT + flag('t') + " " + module() + " " + sid + WHAT;
      case 'D', 'H', 'T', 'd', 'h' -> spell(now(), "DHTdh".indexOf(letter));
      default -> spell(selection.newestApplied().localTime(), "EGUeg".indexOf(letter));
    };
  }

  private LocalDateTime now() {
    if (now == null) {
      now = surroundings.now().get();
    }
    return now;
  }

  private static String spell(LocalDateTime time, int form) {
    String stamp = Timestamp.format(time);
    int space = stamp.indexOf(' ');
    String year = stamp.substring(space - 8, space - 6);
    String day = stamp.substring(space - 5, space);
    return switch (form) {
      case 0 -> year + "/" + day;
      case 1 -> day + "/" + year;
      case 2 -> stamp.substring(space + 1);
      case 3 -> time.getYear() + "/" + day;
      default -> day + "/" + time.getYear();
    };
  }

  private String flag(char letter) {
    return flags.getOrDefault(letter, "");
  }
}
