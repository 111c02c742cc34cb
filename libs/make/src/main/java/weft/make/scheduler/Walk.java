package weft.make.scheduler;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import weft.make.graph.Node;
import weft.make.graph.TargetGraph;
import weft.make.makefile.Location;
import weft.make.makefile.MakeException;
import weft.make.makefile.Prerequisite;

/**
 * Goes through the graph depth first, and hands out each target once its prerequisites have ended.
 * It keeps its own stack, so a chain can be as long as memory allows.
 */
final class Walk {
  private static final int CYCLE_SHOWN = 50;

  /** A target on its way. */
  static final class Visit {
    private final Node node;
    private final List<Prerequisite> order;
    private final List<Visit> waiters = new ArrayList<>(1);
    private int next;
    private int pending;
    private boolean onStack;
    private boolean ended;
    private boolean failed;

    private Visit(Node node, List<Prerequisite> order) {
      this.node = node;
      this.order = order;
    }

    Node node() {
      return node;
    }

    boolean hasEnded() {
      return ended;
    }

    /** Before its end: whether a prerequisite has failed. */
    boolean hasFailed() {
      return failed;
    }
  }

  private final TargetGraph graph;
  private final OptionalLong shuffle;
  private final Map<String, Visit> visits = new HashMap<>();
  private final Deque<Visit> stack = new ArrayDeque<>();
  private final Deque<Visit> ready = new ArrayDeque<>();

  /** Those whose .WAIT is over. They start a new stack, so that the stack is always a path. */
  private final Deque<Visit> resumed = new ArrayDeque<>();

  Walk(TargetGraph graph, OptionalLong shuffle) {
    this.graph = graph;
    this.shuffle = shuffle;
  }

  Visit start(Prerequisite goal) throws IOException {
    Visit visit = visits.get(goal.name());
    return visit == null ? enter(goal, null) : visit;
  }

  /** Drops what a stopped build left half way, so that .DONE or .FAILED can be made. */
  void abandon() {
    visits.values().removeIf(visit -> !visit.ended);
    stack.clear();
    ready.clear();
    resumed.clear();
  }

  /** Lets the next goal look at the targets that are made, with its own conditional macros. */
  void forgetMade() {
    visits.values().removeIf(visit -> !visit.failed);
  }

  /** Null if every target that is left waits for another. */
  @Nullable Visit next() throws IOException {
    while (ready.isEmpty() && !(stack.isEmpty() && resumed.isEmpty())) {
      if (stack.isEmpty()) {
        push(resumed.remove());
      }
      step(stack.element());
    }
    return ready.poll();
  }

  private void step(Visit visit) throws IOException {
    Prerequisite wanted = visit.next < visit.order.size() ? visit.order.get(visit.next) : null;
    if (wanted == null || (wanted.isWait() && visit.pending > 0)) {
      stack.pop().onStack = false;
      if (visit.pending == 0) {
        ready.add(visit);
      }
      return;
    }
    visit.next++;
    if (wanted.isWait()) {
      // What follows relies on what came before, so even -k does not try it after a failure.
      visit.next = visit.failed ? visit.order.size() : visit.next;
      return;
    }
    Visit child = visits.get(wanted.name());
    if (child == null) {
      child = enter(wanted, visit.node);
    } else if (child.onStack) {
      throw cycleFrom(child);
    }
    if (child.ended) {
      visit.failed |= child.failed;
    } else {
      child.waiters.add(visit);
      visit.pending++;
    }
  }

  private Visit enter(Prerequisite wanted, @Nullable Node parent) throws IOException {
    Node node = graph.add(wanted, parent);
    List<Prerequisite> order = node.prerequisites();
    if (!node.hidden().isEmpty() || shuffle.isPresent()) {
      order = new ArrayList<>(order);
      order.addAll(node.hidden());
      if (shuffle.isPresent()) {
        shuffle(order, new SplittableRandom(shuffle.getAsLong() * 31 + node.name().hashCode()));
      }
    }
    Visit visit = new Visit(node, order);
    visits.put(wanted.name(), visit);
    push(visit);
    return visit;
  }

  private static void shuffle(List<Prerequisite> order, SplittableRandom random) {
    int from = 0;
    for (int at = 0; at <= order.size(); at++) {
      if (at == order.size() || order.get(at).isWait()) {
        Collections.shuffle(order.subList(from, at), random);
        from = at + 1;
      }
    }
  }

  private void push(Visit visit) {
    visit.onStack = true;
    stack.push(visit);
  }

  void end(Visit visit, boolean failed) {
    visit.ended = true;
    visit.failed = failed;
    for (Visit waiter : visit.waiters) {
      waiter.failed |= failed;
      if (--waiter.pending == 0 && !waiter.onStack) {
        (waiter.next == waiter.order.size() ? ready : resumed).add(waiter);
      }
    }
  }

  /** Follows what each target last waited for, until that comes round. */
  MakeException cycleFrom(Visit start) {
    Map<Visit, Location> path = new LinkedHashMap<>();
    Visit visit = start;
    while (!path.containsKey(visit)) {
      int at = visit.next;
      Visit child;
      do {
        child = visits.get(visit.order.get(--at).name());
      } while (child == null || child.ended);
      path.put(visit, visit.order.get(at).where());
      visit = child;
    }
    List<Visit> cycle = new ArrayList<>(path.keySet());
    List<String> names = new ArrayList<>();
    for (Visit member : cycle.subList(cycle.indexOf(visit), cycle.size())) {
      if (names.isEmpty() || !names.getLast().equals(member.node.name())) {
        names.add(member.node.name());
      }
    }
    if (names.size() > CYCLE_SHOWN) {
      int hidden = names.size() - CYCLE_SHOWN;
      names.subList(CYCLE_SHOWN - 1, names.size() - 1).clear();
      names.add(CYCLE_SHOWN - 1, "(" + hidden + " more)");
    }
    return new MakeException(
        path.getOrDefault(cycle.getLast(), Location.COMMAND_LINE),
        "a cycle: " + String.join(" -> ", names) + " -> " + names.getFirst(),
        "remove one of these prerequisites");
  }
}
