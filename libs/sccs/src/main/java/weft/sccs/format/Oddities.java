package weft.sccs.format;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Collects oddities: the first of each kind, and how many followed it. */
public final class Oddities {
  private record Tally(String first, int count) {}

  private final Map<Oddity.Kind, Tally> tallies = new EnumMap<>(Oddity.Kind.class);

  public void add(Oddity.Kind kind, String detail) {
    Tally old = tallies.get(kind);
    tallies.put(kind, old == null ? new Tally(detail, 1) : new Tally(old.first, old.count + 1));
  }

  public Oddities copy() {
    Oddities copy = new Oddities();
    copy.tallies.putAll(tallies);
    return copy;
  }

  public List<Oddity> list() {
    return tallies.entrySet().stream()
        .map(entry -> new Oddity(entry.getKey(), describe(entry.getValue())))
        .toList();
  }

  private static String describe(Tally tally) {
    return tally.first + (tally.count == 1 ? "" : " (and " + (tally.count - 1) + " more like it)");
  }
}
