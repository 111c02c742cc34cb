package weft.convert.svn;

import static java.util.Objects.requireNonNull;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import weft.convert.VersionedTree;

/**
 * A project's layout at each revision. It was another before the project was moved, as from
 * /app/trunk to /products/app/trunk.
 */
final class SvnLayouts {
  private final SvnLayout present;

  /** By the last revision for which each holds. */
  private final NavigableMap<Long, SvnLayout> byEnd = new TreeMap<>();

  private long firstRevision;

  SvnLayouts(SvnLayout present, SvnRepository repository) {
    this.present = present;
    byEnd.put(Long.MAX_VALUE, present);
    for (boolean moved = true; moved; ) {
      moved = addEarlier(repository);
    }
  }

  /** Returns whether the oldest layout so far began as a copy of folders outside it. */
  private boolean addEarlier(SvnRepository repository) {
    SvnLayout later = byEnd.firstEntry().getValue();
    firstRevision =
        repository.revisions.stream()
            .mapToLong(SvnRepository.Revision::number)
            .filter(number -> repository.tree.isFolder(number, later.trunk()))
            .findFirst()
            .orElse(0);
    SvnRepository.Touch arrival = repository.arrival(firstRevision, later.trunk());
    if (arrival == null
        || arrival.copiedFrom() == null
        || later.rootOf(arrival.copiedFrom()) != null
        || arrival.copiedRevision() >= byEnd.firstKey()) {
      return false;
    }
    UnaryOperator<String> before =
        folder -> {
          SvnRepository.Touch touch = repository.arrival(firstRevision, folder);
          return touch == null || touch.copiedFrom() == null ? folder : touch.copiedFrom();
        };
    byEnd.put(
        arrival.copiedRevision(),
        new SvnLayout(
            arrival.copiedFrom(),
            later.branches().stream().map(before).toList(),
            later.tags().stream().map(before).toList()));
    return true;
  }

  /** The revision that made the trunk, under its first name. */
  long firstRevision() {
    return firstRevision;
  }

  SvnLayout at(long revision) {
    return requireNonNull(byEnd.ceilingEntry(revision)).getValue();
  }

  /** The present name of what was a root in that revision. Null for any other path. */
  @Nullable String presentName(String path, long revision) {
    SvnLayout then = at(revision);
    if (!path.equals(then.rootOf(path))) {
      return null;
    } else if (path.equals(then.trunk())) {
      return present.trunk();
    }
    String container = path.substring(0, Math.max(0, path.lastIndexOf('/')));
    return VersionedTree.join(
        then.isTag(path)
            ? present.tags().get(then.tags().indexOf(container))
            : present.branches().get(then.branches().indexOf(container)),
        SvnRepository.below(container, path));
  }
}
