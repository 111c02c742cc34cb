package weft.chunks;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Whole frames of a pack, which follow each other so many times. */
public record Range(String pack, int offset, int length, int times) {
  private static final Pattern LINE =
      Pattern.compile("([0-9a-f]{64}) ([0-9]{1,9}) ([1-9][0-9]{0,8}) ([1-9][0-9]{0,8})");

  static Optional<Range> parse(String line) {
    Matcher range = LINE.matcher(line);
    return range.matches()
        ? Optional.of(
            new Range(
                range.group(1),
                Integer.parseInt(range.group(2)),
                Integer.parseInt(range.group(3)),
                Integer.parseInt(range.group(4))))
        : Optional.empty();
  }

  String line() {
    return pack + " " + offset + " " + length + " " + times + "\n";
  }

  /** Both as one, if the next repeats this or goes on from it. */
  Optional<Range> joinedWith(Range next) {
    if (!next.pack.equals(pack)) {
      return Optional.empty();
    } else if (next.offset == offset && next.length == length) {
      return Optional.of(new Range(pack, offset, length, times + next.times));
    }
    return times == 1 && next.times == 1 && next.offset == offset + length
        ? Optional.of(new Range(pack, offset, length + next.length, 1))
        : Optional.empty();
  }

  public boolean holds(Frame frame) {
    return frame.offset() >= offset && frame.end() <= offset + length;
  }
}
