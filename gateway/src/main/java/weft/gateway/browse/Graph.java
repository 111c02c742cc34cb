package weft.gateway.browse;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;
import weft.protocol.history.Revision;

/** A file's revisions, drawn newest first with a lane for each SCCS branch. Sizes are in pixels. */
record Graph(List<Node> nodes, List<Edge> edges, int width, int height) {
  /** As in the style sheet, whose rows stand beside the drawing. */
  private static final int ROW = 48;

  private static final int LANE = 18;
  private static final int COLOURS = 5;

  /** A revision; or, with {@code placement}, a later rename or merge of it. */
  record Node(
      Revision revision, Revision.@Nullable Placement placement, int x, int y, int colour) {}

  record Edge(String path, boolean merge, int colour) {}

  static Graph of(List<Revision> revisions) {
    List<Node> unplaced =
        revisions.stream()
            .flatMap(
                revision ->
                    Stream.concat(
                        revision.placements().reversed().stream()
                            .map(later -> new Node(revision, later, 0, 0, 0)),
                        Stream.of(new Node(revision, null, 0, 0, 0))))
            .sorted(
                Comparator.comparingLong(
                        (Node node) ->
                            node.placement == null
                                ? node.revision.changeset()
                                : node.placement.changeset())
                    .reversed())
            .toList();
    Map<Sid, Integer> rows = new HashMap<>();
    for (int row = 0; row < unplaced.size(); row++) {
      rows.put(unplaced.get(row).revision.sid(), row);
    }
    // A revision that is on a later page lies below the drawing.
    ToIntFunction<Sid> rowOf = sid -> rows.getOrDefault(sid, unplaced.size());
    Map<String, Integer> lanes = lanes(revisions, rowOf);
    ToIntFunction<Sid> laneOf = sid -> lanes.getOrDefault(branchOf(sid), 0);

    List<Node> nodes = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (Node node : unplaced) {
      Revision revision = node.revision;
      int lane = laneOf.applyAsInt(revision.sid());
      int row = nodes.size();
      nodes.add(new Node(revision, node.placement, x(lane), y(row), lane % COLOURS));
      if (node.placement != null) {
        edges.add(
            new Edge(
                "M" + x(lane) + " " + y(row) + "V" + y(rowOf.applyAsInt(revision.sid())),
                node.placement.from() == null,
                lane % COLOURS));
        continue;
      }
      Sid parent = revision.parent();
      if (parent != null) {
        int end = rowOf.applyAsInt(parent);
        int endLane = end == unplaced.size() ? lane : laneOf.applyAsInt(parent);
        edges.add(
            new Edge(
                "M" + x(lane) + " " + y(row) + "V" + y(end - 1) + bend(lane, endLane, end),
                false,
                lane % COLOURS));
      }
      Sid merged = revision.merged();
      if (merged != null) {
        int from = laneOf.applyAsInt(merged);
        edges.add(
            new Edge(
                "M"
                    + x(lane)
                    + " "
                    + y(row)
                    + bend(lane, from, row + 1)
                    + "V"
                    + y(rowOf.applyAsInt(merged)),
                true,
                from % COLOURS));
      }
    }
    return new Graph(
        nodes, edges, LANE * (Collections.max(lanes.values()) + 1), ROW * nodes.size());
  }

  /**
   * The trunk has lane 0. A branch takes the first lane that is free in all the rows that it spans.
   */
  private static Map<String, Integer> lanes(List<Revision> revisions, ToIntFunction<Sid> rowOf) {
    Map<String, Integer> firstRows = new LinkedHashMap<>();
    Map<String, Integer> lastRows = new HashMap<>();
    for (Revision revision : revisions) {
      int row = rowOf.applyAsInt(revision.sid());
      Sid parent = revision.parent();
      Sid merged = revision.merged();
      firstRows.putIfAbsent(branchOf(revision.sid()), row);
      lastRows.merge(
          branchOf(revision.sid()), parent == null ? row : rowOf.applyAsInt(parent), Math::max);
      if (merged != null) {
        firstRows.putIfAbsent(branchOf(merged), row);
        lastRows.merge(branchOf(merged), rowOf.applyAsInt(merged), Math::max);
      }
    }
    Map<String, Integer> lanes = new HashMap<>(Map.of("", 0));
    Map<Integer, Integer> busyUntil = new HashMap<>();
    firstRows.remove("");
    firstRows.forEach(
        (branch, first) -> {
          int lane = 1;
          while (busyUntil.getOrDefault(lane, -1) >= first) {
            lane++;
          }
          lanes.put(branch, lane);
          busyUntil.put(lane, requireNonNull(lastRows.get(branch)));
        });
    return lanes;
  }

  /** Empty for the trunk's SIDs, which have two parts. */
  private static String branchOf(Sid sid) {
    return sid.isTrunk() ? "" : sid.release() + "." + sid.level() + "." + sid.branch();
  }

  /** Goes down one row, to {@code row}, and changes lanes on the way. */
  private static String bend(int from, int to, int row) {
    int middle = y(row) - ROW / 2;
    return "C" + x(from) + " " + middle + " " + x(to) + " " + middle + " " + x(to) + " " + y(row);
  }

  private static int x(int lane) {
    return lane * LANE + LANE / 2;
  }

  private static int y(int row) {
    return row * ROW + ROW / 2;
  }
}
