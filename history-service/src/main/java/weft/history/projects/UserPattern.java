package weft.history.projects;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import weft.protocol.Problem;

/** A user's regular expression. RE2 never backtracks, so its time grows only as the text does. */
public final class UserPattern {
  private static final int MOST_CHARS = 1000;
  private static final int MOST_NESTING = 50;

  /** RE2 writes each counted repetition out, and that multiplies where they nest. */
  private static final long MOST_STEPS = 100_000;

  private static final Pattern COUNT = Pattern.compile("\\{(?:[0-9]*,)?([0-9]{1,9}),?\\}");

  private final Pattern pattern;

  public UserPattern(String text, boolean ignoreCase) {
    if (text.length() > MOST_CHARS || text.indexOf(0) >= 0 || steps(text) > MOST_STEPS) {
      throw Problem.Kind.TOO_LARGE.because(
          "the pattern is too large, or has a NUL",
          "use up to "
              + MOST_CHARS
              + " characters, fewer nested groups, and smaller counts in braces");
    }
    try {
      pattern =
          Pattern.compile(text, Pattern.MULTILINE | (ignoreCase ? Pattern.CASE_INSENSITIVE : 0));
    } catch (PatternSyntaxException e) {
      throw Problem.Kind.INVALID.because(
          "'" + text + "' is no regular expression: " + e.getDescription(),
          "put a backslash before each of ()[]{}.*+?^$| that stands for itself; look-ahead and back-references are not possible");
    }
  }

  public boolean occursIn(CharSequence text) {
    return pattern.matcher(text).find();
  }

  /** An upper bound. Only a count right after a group can nest. */
  private static long steps(String text) {
    long nested = 1;
    long widest = 1;
    for (Matcher count = COUNT.matcher(text); count.find() && nested <= MOST_STEPS; ) {
      long times = Math.max(1, Long.parseLong(count.group(1)));
      if (text.startsWith(")", count.start() - 1)) {
        nested *= times;
      } else {
        widest = Math.max(widest, times);
      }
    }
    boolean deep = text.chars().filter(c -> c == '(').count() > MOST_NESTING;
    return deep || nested > MOST_STEPS
        ? Long.MAX_VALUE
        : nested * Math.min(widest, MOST_STEPS) * text.length();
  }
}
