package weft.sccs;

import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What each id keyword stands for in one retrieved text. All are byte strings. */
public final class KeywordValues {
  private static final String WHAT = "@(#)";

  /** Schily's keywords for dates with four-digit years. */
  private static final String LONG_DATES = "degh";

  private final Map<Character, String> values = new HashMap<>();
  private final String module;
  private final long lastLine;

  /**
   * @param path the s-file's absolute path
   * @param what replaces the value of %W%, unless it is empty; it may hold other keywords
   */
  public KeywordValues(Selection selection, String path, LocalDateTime now, String what) {
    Map<Character, String> flags = selection.file().flags();
    String name = path.substring(path.lastIndexOf('/') + 1);
    Sid sid = selection.named().sid();
    String type = flags.getOrDefault('t', "");
    module =
        flags.getOrDefault('m', "").isEmpty() ? name.substring(2) : flags.getOrDefault('m', "");
    values.put('M', module);
    values.put('I', sid.toString());
    values.put('R', Integer.toString(sid.release()));
    values.put('L', Integer.toString(sid.level()));
    values.put('B', Integer.toString(sid.branch()));
    values.put('S', Integer.toString(sid.sequence()));
    values.put('Y', type);
    values.put('F', name);
    values.put('P', path);
    values.put('Q', flags.getOrDefault('q', ""));
    values.put('C', "");
    values.put('Z', WHAT);
    values.put('W', WHAT + module + "\t" + sid);
    values.put('A', WHAT + type + " " + module + " " + sid + WHAT);
    putTime(now, "DHTdh");
    putTime(selection.newestApplied().localTime(), "EGUeg");
    if (!what.isEmpty()) {
      values.put(
          'W',
          Pattern.compile("%([ABD-Z])%")
              .matcher(what)
              .replaceAll(
                  match ->
                      Matcher.quoteReplacement(
                          values.getOrDefault(match.group(1).charAt(0), match.group()))));
    }
    String usual =
        Keywords.LETTERS + (flags.getOrDefault('x', "").equals("SCHILY") ? LONG_DATES : "");
    String enabled = flags.getOrDefault('y', usual);
    values.keySet().removeIf(letter -> enabled.indexOf(letter) < 0);
    int scanned = Bytes.number(flags.getOrDefault('s', "").strip());
    lastLine = scanned > 0 ? scanned : Long.MAX_VALUE;
  }

  private void putTime(LocalDateTime time, String letters) {
    String stamp = Timestamp.format(time);
    int space = stamp.indexOf(' ');
    String year = stamp.substring(space - 8, space - 6);
    String day = stamp.substring(space - 5, space);
    values.put(letters.charAt(0), year + "/" + day);
    values.put(letters.charAt(1), day + "/" + year);
    values.put(letters.charAt(2), stamp.substring(space + 1));
    values.put(letters.charAt(3), time.getYear() + "/" + day);
    values.put(letters.charAt(4), day + "/" + time.getYear());
  }

  /** Those of the keywords that are expanded. */
  String letters() {
    return values.keySet().stream().map(String::valueOf).collect(Collectors.joining());
  }

  String module() {
    return module;
  }

  /** Null if this is no keyword, or the y or s flag keeps it from being expanded. */
  @Nullable String of(char letter, long line) {
    String value = line <= lastLine ? values.get(letter) : null;
    return value != null && letter == 'C' ? Long.toString(line) : value;
  }
}
