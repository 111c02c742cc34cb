package weft.make.scheduler;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.make.scheduler.Walk.Visit;

/** The archives and groups that jobs are writing, and the targets that wait to be judged. */
final class SharedFiles {
  private final Set<String> busy = new HashSet<>();
  private final Map<String, Deque<Visit>> waiting = new HashMap<>();
  private final Deque<String> released = new ArrayDeque<>();

  /** Keeps the target for later, if a job is writing its file. */
  boolean holdsBack(Visit visit) {
    String file = busy.isEmpty() ? null : visit.node().sharedFile();
    if (file == null || !busy.contains(file)) {
      return false;
    }
    waiting.computeIfAbsent(file, _ -> new ArrayDeque<>()).add(visit);
    return true;
  }

  void take(Visit visit) {
    String file = visit.node().sharedFile();
    if (file != null) {
      busy.add(file);
    }
  }

  void release(Visit visit) {
    String file = visit.node().sharedFile();
    if (file != null) {
      busy.remove(file);
      released.add(file);
    }
  }

  /** One at a time, so that the rest stay in line once a job has the file again. */
  @Nullable Visit nextReleased() {
    for (; !released.isEmpty(); released.remove()) {
      Deque<Visit> line = waiting.get(released.element());
      if (line != null && !line.isEmpty() && !busy.contains(released.element())) {
        return line.remove();
      }
    }
    return null;
  }

  void clear() {
    busy.clear();
    waiting.clear();
    released.clear();
  }
}
