package weft.make.graph;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.Makefile;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Rule;

/**
 * Reads the times of the files that a goal's rules name, in the walk's order, so that another
 * thread can do it first. The makefile must be complete.
 */
final class Lookahead implements Runnable {
  private final Makefile makefile;
  private final Disk disk;
  private final Prerequisite goal;
  private final Map<String, Long> times;
  private volatile boolean stale;

  Lookahead(Makefile makefile, Disk disk, Prerequisite goal) {
    this.makefile = makefile;
    this.disk = disk;
    this.goal = goal;
    times = new ConcurrentHashMap<>(2 * makefile.rules().size());
  }

  @Override
  public void run() {
    Deque<Iterator<Prerequisite>> stack = new ArrayDeque<>();
    stack.push(List.of(goal).iterator());
    try {
      while (!stack.isEmpty() && !stale) {
        if (!stack.element().hasNext()) {
          stack.pop();
          continue;
        }
        String name = stack.element().next().name();
        if (!times.containsKey(name)) {
          times.put(name, disk.timeNow(name));
          Rule rule = makefile.rule(name);
          if (rule != null) {
            stack.push(rule.prerequisites().iterator());
          }
        }
      }
    } catch (IOException e) {
      // The walk reports it, if it gets that far.
    }
  }

  /** Null if it is not known. */
  @Nullable Long time(String name) {
    return stale ? null : times.get(name);
  }

  void stop() {
    stale = true;
  }
}
