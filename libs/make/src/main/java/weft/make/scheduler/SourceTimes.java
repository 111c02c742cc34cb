package weft.make.scheduler;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.make.graph.Disk;
import weft.make.graph.Work;

/**
 * Notices a source that is saved while its job runs. The target is then newer than the source, and
 * may still have been made from the old text.
 */
final class SourceTimes {
  private final Disk disk;
  private final Work.Run work;
  private final long started;
  private final Map<String, Long> before = new HashMap<>();

  SourceTimes(Disk disk, Work.Run work, List<String> knownHeaders, long started)
      throws IOException {
    this.disk = disk;
    this.work = work;
    this.started = started;
    for (List<String> names : List.of(work.sources(), knownHeaders)) {
      for (String name : names) {
        before.put(name, disk.time(name));
      }
    }
  }

  /**
   * Empty if nothing changed but headers that changed the last time too. The commands themselves
   * write those, as yacc does y.tab.h, and the target would otherwise never be up to date.
   */
  List<String> changed(List<String> headers, List<String> changedLastTime) throws IOException {
    Set<String> changed = changedOf(work.sources());
    Set<String> changedHeaders = changedOf(headers);
    if (changed.isEmpty() && changedLastTime.containsAll(changedHeaders)) {
      return List.of();
    }
    changed.addAll(changedHeaders);
    return List.copyOf(changed);
  }

  private Set<String> changedOf(List<String> names) throws IOException {
    Set<String> changed = new LinkedHashSet<>();
    for (String name : names) {
      long time = disk.time(name);
      Long old = before.get(name);
      if ((old == null ? time > started : old != Disk.MISSING && time != old)
          && !work.outputs().containsKey(name)
          && Files.isRegularFile(disk.path(name))) {
        changed.add(name);
      }
    }
    return changed;
  }
}
