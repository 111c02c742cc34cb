package weft.sccs.git;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import weft.sccs.changelog.FileDelta;
import weft.sccs.changelog.Grouping;
import weft.sccs.changelog.GroupingRules;

/** Which revisions share a commit. Later deltas never change the answer for earlier ones. */
final class Changesets {
  /**
   * Under import's rule, a delta made tomorrow could join today's commit and change its id. So that
   * rule serves only for the past that no new delta can be dated in.
   */
  private static final Instant SETTLED = Instant.parse("2026-01-01T00:00:00Z");

  /** Long enough for one {@code delta} of many files, and short enough to wait out. */
  static final Duration RECENT_WINDOW = Duration.ofSeconds(10);

  private Changesets() {}

  record Changeset(String user, Instant time, String comment, List<GitRevision> revisions) {
    Changeset with(List<GitRevision> others) {
      return new Changeset(user, time, comment, others);
    }
  }

  /** Oldest first. {@code revisions} are in blob order. */
  static List<Changeset> of(List<GitRevision> revisions) {
    Set<String> recentKeys = new HashSet<>();
    List<GitRevision> settled = new ArrayList<>();
    List<GitRevision> recent = new ArrayList<>();
    for (GitRevision revision : revisions) {

      if (!revision.time().isBefore(SETTLED)) {
        recentKeys.add(revision.key());
      }
      (recentKeys.contains(revision.key()) ? recent : settled).add(revision);
    }
    List<Changeset> changesets = new ArrayList<>(group(settled, GroupingRules.DEFAULT));
    changesets.addAll(group(recent, new GroupingRules(RECENT_WINDOW)));
    return changesets;
  }

  private static List<Changeset> group(List<GitRevision> revisions, GroupingRules rules) {
    Map<Integer, GitRevision> byBlob =
        revisions.stream().collect(Collectors.toMap(GitRevision::blob, revision -> revision));
    List<FileDelta> deltas =
        revisions.stream()
            .map(
                revision ->
                    new FileDelta(
                        revision.key(),
                        revision.sid(),
                        revision.blob(),
                        revision.user(),
                        revision.time(),
                        revision.comment()))
            .toList();
    return Grouping.group(deltas, rules).stream()
        .map(
            group ->
                new Changeset(
                    group.user(),
                    group.time(),
                    group.comment(),
                    group.deltas().stream()
                        .map(delta -> requireNonNull(byBlob.get(delta.serial())))
                        .toList()))
        .toList();
  }
}
