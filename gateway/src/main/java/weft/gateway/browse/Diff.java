package weft.gateway.browse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.TreeEntry;
import weft.protocol.history.FileDiff;

/**
 * One file's change, with its lines numbered.
 *
 * @param address shows the whole file; empty if no page does
 */
record Diff(
    FileDiff file,
    String address,
    List<Block> blocks,
    @Nullable String oldImage,
    @Nullable String newImage) {
  record Line(int number, List<ChangedWords.Piece> pieces) {}

  /** Two lines that stand side by side. A side is null where it has no line. */
  record Pair(@Nullable Line before, @Nullable Line after) {}

  /**
   * A run of lines that are the same on both sides, or of changed ones. The first of a hunk has its
   * heading.
   */
  record Block(String heading, boolean changed, List<Line> before, List<Line> after) {
    public List<Pair> pairs() {
      return IntStream.range(0, Math.max(before.size(), after.size()))
          .mapToObj(
              n ->
                  new Pair(
                      n < before.size() ? before.get(n) : null,
                      n < after.size() ? after.get(n) : null))
          .toList();
    }
  }

  static Diff of(FileDiff file, String address, PageLocation place) {
    List<Block> blocks = new ArrayList<>();
    file.hunks().forEach(hunk -> blocks.addAll(blocks(hunk)));
    TreeEntry entry = file.change().entry();
    boolean deleted = file.change().kind() == Changeset.Kind.DELETE;
    boolean same = !deleted && file.old() != null && file.old().sha256().equals(entry.sha256());
    return new Diff(
        file,
        address,
        blocks,
        same ? null : place.image(file.old()),
        same || deleted ? null : place.image(entry));
  }

  public long added() {
    return blocks.stream().filter(Block::changed).mapToLong(block -> block.after.size()).sum();
  }

  public long removed() {
    return blocks.stream().filter(Block::changed).mapToLong(block -> block.before.size()).sum();
  }

  /** As in "1.2 \u2192 1.3". A stashed content has no SID. */
  public String revisions() {
    TreeEntry entry = file.change().entry();
    String now = entry.inStash() ? "stash" : entry.sid().toString();
    return file.before() == null || now.equals(file.before().toString())
        ? now
        : file.before() + " \u2192 " + now;
  }

  private static List<Block> blocks(FileDiff.Hunk hunk) {
    List<Block> blocks = new ArrayList<>();
    List<String> lines = hunk.lines();
    int before = hunk.oldStart();
    int after = hunk.newStart();
    for (int from = 0, to; from < lines.size(); from = to) {
      boolean changed = lines.get(from).charAt(0) != ' ';
      to = from;
      while (to < lines.size() && (lines.get(to).charAt(0) != ' ') == changed) {
        to++;
      }
      List<String> old = side(lines.subList(from, to), '+');
      List<String> next = side(lines.subList(from, to), '-');
      Block block =
          new Block(
              from > 0
                  ? ""
                  : "@@ -" + span(hunk, before, '+') + " +" + span(hunk, after, '-') + " @@",
              changed,
              new ArrayList<>(),
              new ArrayList<>());
      for (int n = 0; n < Math.max(old.size(), next.size()); n++) {
        ChangedWords words =
            changed && n < old.size() && n < next.size()
                ? ChangedWords.of(old.get(n), next.get(n))
                : null;
        if (n < old.size()) {
          block.before.add(
              new Line(before++, words == null ? ChangedWords.plain(old.get(n)) : words.before()));
        }
        if (n < next.size()) {
          block.after.add(
              new Line(after++, words == null ? ChangedWords.plain(next.get(n)) : words.after()));
        }
      }
      blocks.add(block);
    }
    return blocks;
  }

  private static List<String> side(List<String> lines, char otherSide) {
    return lines.stream()
        .filter(line -> line.charAt(0) != otherSide)
        .map(line -> Listing.display(line.substring(1).replaceFirst("\r\\z", "")))
        .toList();
  }

  /** One side's lines, as a unified diff spells them. */
  private static String span(FileDiff.Hunk hunk, int start, char otherSide) {
    long lines = hunk.lines().stream().filter(line -> line.charAt(0) != otherSide).count();
    return lines == 1 ? String.valueOf(start) : (lines == 0 ? start - 1 : start) + "," + lines;
  }
}
