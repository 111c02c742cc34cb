package weft.sccs.git;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.RefName;

/** Writes a log's changesets as commits, with its renames, deletions, branches, merges and tags. */
final class Replay {
  private final Commits commits;
  private final Map<String, List<GitRevision>> byId;
  private final Set<Integer> placed = new HashSet<>();

  /** For each branch, the commit that it stood at from each changeset on. */
  private final Map<RefName, NavigableMap<Long, Integer>> positions = new HashMap<>();

  /** The last changeset that removed each tag. */
  private final Map<RefName, Long> removedTags = new HashMap<>();

  /** {@code revisions} are in blob order. */
  Replay(Commits commits, List<GitRevision> revisions, Iterable<Changeset> log) {
    for (Changeset changeset : log) {
      Changeset.Link link = changeset.link();
      if (link != null && link.kind() == Changeset.LinkKind.UNTAG) {
        removedTags.put(link.name(), changeset.number());
      }
    }
    this.commits = commits;
    byId =
        revisions.stream()
            .collect(Collectors.groupingBy(revision -> revision.key() + " " + revision.sid()));
  }

  boolean wrote(GitRevision revision) {
    return placed.contains(revision.blob());
  }

  void write(Changeset logged) throws IOException {
    Changeset.Link link = logged.link();
    Changesets.Changeset heading =
        new Changesets.Changeset(logged.author(), logged.time(), logged.comment(), List.of());
    if (link == null || link.kind().changesFiles()) {
      boolean merges = link != null && link.kind() == Changeset.LinkKind.MERGE;
      commit(
          logged, heading, merges && link != null ? commitAt(link.name(), link.changeset()) : null);
      return;
    }
    boolean isTag =
        link.kind() == Changeset.LinkKind.TAG
            && logged.number() > removedTags.getOrDefault(link.name(), 0L);
    if (!isTag && link.kind() != Changeset.LinkKind.BRANCH) {
      return;
    }
    Integer target = commitAt(isTag ? logged.branch() : link.name(), link.changeset());
    if (target != null && isTag) {
      commits.tag(refOf(link.name()), target, heading);
    } else if (target != null) {
      commits.startBranch(refOf(logged.branch()), target);
      moved(logged, target);
    }
  }

  private void commit(Changeset logged, Changesets.Changeset heading, @Nullable Integer merged)
      throws IOException {
    List<String> removed = new ArrayList<>();
    List<GitRevision> written = new ArrayList<>();
    List<GitRevision> aside = new ArrayList<>();
    for (Changeset.Change change : logged.changes()) {
      if (change.from() != null) {
        removed.add(Commits.bytes(change.from().value()));
      }
      List<GitRevision> named =
          byId.getOrDefault(change.entry().history() + " " + change.entry().sid(), List.of());
      if (change.kind() == Changeset.Kind.DELETE) {
        removed.add(Commits.bytes(change.entry().path().value()));
      } else if (!change.isRemark()) {
        // A doubled SID names the later delta.
        for (GitRevision revision : named) {
          boolean isNew = placed.add(revision.blob());
          if (change.kind() != Changeset.Kind.ASIDE && revision.equals(named.getLast())) {
            written.add(revision.as(change));
          } else if (isNew) {
            aside.add(revision.as(change));
          }
        }
      }
    }
    if (merged != null || logged.source() != null || removed.size() + written.size() > 0) {
      moved(logged, commits.commit(refOf(logged.branch()), heading.with(written), removed, merged));
    }
    commits.writeAside(heading.with(aside));
  }

  private void moved(Changeset logged, int commit) {
    positions.computeIfAbsent(logged.branch(), _ -> new TreeMap<>()).put(logged.number(), commit);
  }

  private @Nullable Integer commitAt(RefName branch, long changeset) {
    Map.Entry<Long, Integer> position =
        positions.getOrDefault(branch, new TreeMap<>()).floorEntry(changeset);
    return position == null ? null : position.getValue();
  }

  private static String refOf(RefName name) {
    return name.equals(RefName.TRUNK) ? Commits.TRUNK : name.value();
  }
}
