package weft.sccs.format;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.sccs.bytes.Bytes;

/** The date of a {@code -c} option: YY[MM[DD[HH[MM[SS]]]]], with anything between the parts. */
public final class Cutoff {
  private static final int PARTS = 6;

  private Cutoff() {}

  /**
   * Parts that are left out take their highest value. A year has four digits if it is set apart
   * from the month, or if all fourteen digits are there.
   */
  public static LocalDateTime parse(String text) throws SccsException {
    boolean longYear = text.matches("(?s)\\D*(?:(?:19|2\\d)\\d\\d\\D+\\d.*|\\d{14}\\D*)");
    List<Integer> parts = new ArrayList<>();
    Matcher digits = Pattern.compile(longYear ? "\\d{4}" : "\\d{1,2}").matcher(text);
    while (digits.find()) {
      parts.add(Integer.valueOf(digits.group()));
      digits.usePattern(Pattern.compile("\\d{1,2}"));
    }
    if (parts.isEmpty() || parts.size() > PARTS) {
      throw notADate(text);
    }
    int year = parts.getFirst();
    try {
      YearMonth month =
          YearMonth.of(longYear ? year : year + (year < 69 ? 2000 : 1900), part(parts, 1, 12));
      return month
          .atDay(part(parts, 2, month.lengthOfMonth()))
          .atTime(part(parts, 3, 23), part(parts, 4, 59), part(parts, 5, 59), 999_999_999);
    } catch (DateTimeException _) {
      throw notADate(text);
    }
  }

  private static int part(List<Integer> parts, int index, int highest) {
    return index < parts.size() ? parts.get(index) : highest;
  }

  private static SccsException notADate(String text) {
    return new SccsException("ge1", Bytes.quote(text) + " is not a cut-off date");
  }
}
