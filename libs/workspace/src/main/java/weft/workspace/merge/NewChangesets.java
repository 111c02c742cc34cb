package weft.workspace.merge;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import weft.model.Changeset;
import weft.model.RefName;
import weft.protocol.history.ChangesetSummary;
import weft.protocol.history.Position;
import weft.workspace.client.RemoteProject;

/**
 * What one side of a merge has and the other lacks.
 *
 * @param summaries of those that change files, by number
 * @param picked the changesets that they have picked, each with its branch
 */
record NewChangesets(
    NavigableMap<Long, ChangesetSummary> summaries, NavigableMap<Long, RefName> picked) {
  private static final int SUMMARY_CHARS = 100;

  static NewChangesets of(RemoteProject project, Position side, Position other) {
    NewChangesets found = new NewChangesets(new TreeMap<>(), new TreeMap<>());
    try (Stream<Changeset> log = project.log(null, side.pinned(), other.pinned())) {
      log.forEach(
          each -> {
            Changeset.Link link = each.link();
            if (link != null && link.kind() == Changeset.LinkKind.PICK) {
              found.picked.put(link.changeset(), link.name());
            }
            if (each.changes().stream()
                .anyMatch(change -> change.fillsPath() || change.kind() == Changeset.Kind.DELETE)) {
              String line = each.latestComment().strip().lines().findFirst().orElse("");
              found.summaries.put(
                  each.number(),
                  new ChangesetSummary(
                      project.name(),
                      each.number(),
                      each.author(),
                      each.time(),
                      line.substring(0, Math.min(line.length(), SUMMARY_CHARS)),
                      each.files()));
            }
          });
    }
    return found;
  }

  /** The changesets that both sides have although their common ancestor does not, oldest first. */
  NavigableMap<Long, RefName> sharedWith(NewChangesets other) {
    NavigableMap<Long, RefName> shared = new TreeMap<>(picked);
    shared.putAll(other.picked);
    shared.keySet().removeIf(number -> !has(number) || !other.has(number));
    return shared;
  }

  private boolean has(long number) {
    return summaries.containsKey(number) || picked.containsKey(number);
  }
}
