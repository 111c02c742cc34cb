package weft.gateway.browse;

import com.github.difflib.DiffUtils;
import com.github.difflib.patch.AbstractDelta;
import com.github.difflib.patch.Chunk;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A removed line and the one that took its place, each cut into what stayed and what changed. */
record ChangedWords(List<Piece> before, List<Piece> after) {
  private static final Pattern WORD = Pattern.compile("(?s)[\\p{L}\\p{M}\\p{N}_]+|\\s+|.");

  /**
   * Comparing takes the square of this. Between their common ends, longer lines are marked whole.
   */
  private static final int MOST_WORDS = 100;

  record Piece(String text, boolean changed) {}

  static List<Piece> plain(String line) {
    return List.of(new Piece(line, false));
  }

  static ChangedWords of(String removed, String added) {
    List<String> old = words(removed);
    List<String> next = words(added);
    int start = 0;
    while (start < Math.min(old.size(), next.size()) && old.get(start).equals(next.get(start))) {
      start++;
    }
    int end = 0;
    while (start + end < Math.min(old.size(), next.size())
        && old.reversed().get(end).equals(next.reversed().get(end))) {
      end++;
    }
    BitSet gone = new BitSet();
    BitSet come = new BitSet();
    if (Math.max(old.size(), next.size()) - start - end > MOST_WORDS) {
      gone.set(start, old.size() - end);
      come.set(start, next.size() - end);
    } else {
      for (AbstractDelta<String> delta :
          DiffUtils.diff(
                  old.subList(start, old.size() - end), next.subList(start, next.size() - end))
              .getDeltas()) {
        mark(gone, start, delta.getSource());
        mark(come, start, delta.getTarget());
      }
    }
    // Lines that share no word are different lines, and marks would only hide that.
    boolean related =
        IntStream.range(0, old.size()).anyMatch(n -> !gone.get(n) && !old.get(n).isBlank());
    return related
        ? new ChangedWords(pieces(old, gone), pieces(next, come))
        : new ChangedWords(plain(removed), plain(added));
  }

  private static void mark(BitSet marks, int start, Chunk<String> chunk) {
    marks.set(start + chunk.getPosition(), start + chunk.getPosition() + chunk.size());
  }

  private static List<String> words(String line) {
    return WORD.matcher(line).results().map(MatchResult::group).toList();
  }

  private static List<Piece> pieces(List<String> words, BitSet changed) {
    List<Piece> pieces = new ArrayList<>();
    for (int from = 0; from < words.size(); ) {
      int to = changed.get(from) ? changed.nextClearBit(from) : changed.nextSetBit(from);
      to = to < 0 ? words.size() : to;
      pieces.add(new Piece(String.join("", words.subList(from, to)), changed.get(from)));
      from = to;
    }
    return pieces;
  }
}
