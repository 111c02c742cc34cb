package weft.sccs;

import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.sccs.format.Delta;
import weft.sccs.format.DeltaTable;
import weft.sccs.format.Timestamp;

/** The deltas that make up one text: a revision, with others forced in or out. */
public final class Selection {
  private final SFile file;
  private final Delta base;
  private final List<Delta> included;
  private final List<Delta> excluded;
  private final LocalDateTime cutoff;
  private final long[] applied;
  private final Map<Character, Set<Integer>> listed = new HashMap<>();

  /**
   * A delta in both lists is included. No delta made after {@code cutoff} is applied; give {@link
   * LocalDateTime#MAX} for none.
   */
  public Selection(
      SFile file, Delta base, List<Delta> included, List<Delta> excluded, LocalDateTime cutoff) {
    this.file = file;
    this.base = base;
    this.included = List.copyOf(included);
    List<Delta> dropped = new ArrayList<>(excluded);
    dropped.removeAll(new HashSet<>(included));
    this.excluded = List.copyOf(dropped);
    this.cutoff = cutoff;
    for (Delta delta : file.liveDeltas()) {
      if (isCutOff(delta)) {
        dropped.add(delta);
      }
    }
    applied = table().applied(base, included, dropped);
  }

  public SFile file() {
    return file;
  }

  public Delta base() {
    return base;
  }

  public List<Delta> included() {
    return included;
  }

  public List<Delta> excluded() {
    return excluded;
  }

  /** The delta summary of an l-file: each live delta, newest first, and whether it is applied. */
  public String summary() {
    StringBuilder summary = new StringBuilder();
    Set<Delta> forced = new HashSet<>(included);
    forced.addAll(excluded);
    for (int rank = applied.length - 1; rank >= 0; rank--) {
      Delta delta = table().delta(rank);
      if (delta.removed()) {
        continue;
      }
      summary.append(codes(delta, forced)).append(' ').append(delta.sid()).append('\t');
      summary.append(Timestamp.format(delta.localTime())).append(' ').append(delta.login());
      Stream.concat(delta.mrs().stream(), delta.commentLines().stream())
          .forEach(line -> summary.append("\n\t").append(line));
      summary.append("\n\n");
    }
    return summary.toString();
  }

  private String codes(Delta delta, Set<Delta> forced) {
    if (applies(delta)) {
      return forced.contains(delta) || isListed('i', delta) ? "  I" : "   ";
    }
    if (isCutOff(delta)) {
      return "**C";
    }
    if (isListed('g', delta)) {
      return "*  ";
    }
    return forced.contains(delta) || isListed('x', delta) ? "**X" : "** ";
  }

  private boolean isListed(char key, Delta delta) {
    return listed
        .computeIfAbsent(
            key,
            _ ->
                file.deltas().stream()
                    .filter(
                        other -> !other.listed().isEmpty() && !other.removed() && applies(other))
                    .flatMap(other -> other.list(key).stream())
                    .collect(Collectors.toSet()))
        .contains(delta.serial());
  }

  private boolean applies(Delta delta) {
    return applied[table().rank(delta.serial())] != 0;
  }

  private boolean isCutOff(Delta delta) {
    return delta.localTime().isAfter(cutoff);
  }

  /** The delta whose SID the keywords give: the base, or else its last ancestor that is applied. */
  public Delta named() {
    Delta at = base;
    while (!applies(at) && at.predecessor() != 0) {
      at = table().delta(table().rank(at.predecessor()));
    }
    return applies(at) ? at : base;
  }

  public Delta newestApplied() {
    for (int rank = applied.length - 1; rank >= 0; rank--) {
      if (applied[rank] != 0) {
        return table().delta(rank);
      }
    }
    return base;
  }

  public long[] applied() {
    return applied;
  }

  DeltaTable table() {
    return file.header().table();
  }
}
