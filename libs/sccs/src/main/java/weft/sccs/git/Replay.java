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
import weft.sccs.tree.LoggedChangeset;
import weft.sccs.tree.TreeLayout;

/** Writes a log's changesets as commits, with its renames, deletions, branches, merges and tags. */
final class Replay {
  private final Commits commits;
  private final Map<String, List<GitRevision>> byId;
  private final Set<Integer> placed = new HashSet<>();

  /** For each branch, the commit that it stood at from each changeset on. */
  private final Map<String, NavigableMap<Long, Integer>> positions = new HashMap<>();

  /** {@code revisions} are in blob order. */
  Replay(Commits commits, List<GitRevision> revisions) {
    this.commits = commits;
    byId =
        revisions.stream()
            .collect(Collectors.groupingBy(revision -> revision.key() + " " + revision.sid()));
  }

  boolean wrote(GitRevision revision) {
    return placed.contains(revision.blob());
  }

  void write(LoggedChangeset logged) throws IOException {
    LoggedChangeset.Link link = logged.link();
    Changesets.Changeset heading =
        new Changesets.Changeset(logged.author(), logged.time(), logged.comment(), List.of());
    if (link == null || link.kind() == LoggedChangeset.LinkKind.MERGE) {
      commit(logged, heading, link == null ? null : commitAt(link.name(), link.changeset()));
      return;
    }
    boolean isTag = link.kind() == LoggedChangeset.LinkKind.TAG;
    Integer target = commitAt(isTag ? logged.branch() : link.name(), link.changeset());
    if (target != null && isTag) {
      commits.tag(refOf(link.name()), target, heading);
    } else if (target != null) {
      commits.startBranch(refOf(logged.branch()), target);
      moved(logged, target);
    }
  }

  private void commit(
      LoggedChangeset logged, Changesets.Changeset heading, @Nullable Integer merged)
      throws IOException {
    List<String> removed = new ArrayList<>();
    List<GitRevision> written = new ArrayList<>();
    List<GitRevision> aside = new ArrayList<>();
    for (LoggedChangeset.Change change : logged.changes()) {
      if (change.from() != null) {
        removed.add(Commits.bytes(change.from()));
      }
      List<GitRevision> named = byId.getOrDefault(change.history() + " " + change.sid(), List.of());
      if (change.kind() == LoggedChangeset.Kind.DELETE) {
        removed.add(Commits.bytes(change.path()));
      } else if (change.kind() != LoggedChangeset.Kind.RULES) {
        // A doubled SID names the later delta.
        for (GitRevision revision : named) {
          boolean isNew = placed.add(revision.blob());
          if (change.kind() != LoggedChangeset.Kind.ASIDE && revision.equals(named.getLast())) {
            written.add(revision.as(change));
          } else if (isNew) {
            aside.add(revision.as(change));
          }
        }
      }
    }
    if (merged != null || removed.size() + written.size() > 0) {
      moved(logged, commits.commit(refOf(logged.branch()), heading.with(written), removed, merged));
    }
    commits.writeAside(heading.with(aside));
  }

  private void moved(LoggedChangeset logged, int commit) {
    positions.computeIfAbsent(logged.branch(), _ -> new TreeMap<>()).put(logged.number(), commit);
  }

  private @Nullable Integer commitAt(String branch, long changeset) {
    Map.Entry<Long, Integer> position =
        positions.getOrDefault(branch, new TreeMap<>()).floorEntry(changeset);
    return position == null ? null : position.getValue();
  }

  private static String refOf(String name) throws IOException {
    if (!name.matches("[A-Za-z0-9._/-]+")) {
      throw new IOException(TreeLayout.LOG + " has a branch or tag whose name Weft does not allow");
    }
    return name.equals(LoggedChangeset.TRUNK) ? Commits.TRUNK : name;
  }
}
