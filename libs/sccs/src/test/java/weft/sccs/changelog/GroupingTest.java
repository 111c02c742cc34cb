package weft.sccs.changelog;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import weft.model.Sid;

class GroupingTest {
  private static FileDelta delta(String path, int serial, int hour, String user, String comment) {
    Instant time = Instant.EPOCH.plus(Duration.ofHours(hour));
    return new FileDelta(path, new Sid(1, serial, 0, 0), serial, user, time, comment);
  }

  /** "a2" is the second delta of the file a. */
  private static FileDelta at(int hour, String name, String comment) {
    return delta(name.substring(0, 1), name.charAt(1) - '0', hour, "user1", comment);
  }

  private static String grouped(FileDelta... deltas) {
    return Grouping.group(List.of(deltas), GroupingRules.DEFAULT).stream()
        .map(group -> group.deltas().stream().map(d -> d.path() + d.serial()).collect(joining(" ")))
        .collect(joining(" | "));
  }

  @Test
  void aGroupHasOneAuthorAndOneComment() {
    assertThat(
            grouped(
                at(0, "b1", "x"),
                at(1, "c1", "y"),
                delta("d", 1, 2, "user2", "x"),
                at(3, "a1", "x")))
        .isEqualTo("a1 b1 | c1 | d1");
  }

  @Test
  void aGroupSpansADayAtMost() {
    assertThat(grouped(at(0, "a1", "x"), at(24, "b1", "x"), at(25, "c1", "x")))
        .isEqualTo("a1 b1 | c1");
  }

  @Test
  void aFilesSecondDeltaStartsANewGroupEvenInTheSameSecond() {
    assertThat(grouped(at(0, "a1", "x"), at(0, "a2", "x"), at(0, "b1", "x"), at(0, "b2", "x")))
        .isEqualTo("a1 b1 | a2 b2");
  }

  @Test
  void aChildDatedBeforeItsParentStillFollowsIt() {
    assertThat(grouped(at(100, "a1", "x"), at(0, "a2", "y"), at(50, "b1", "z")))
        .isEqualTo("b1 | a1 | a2");
  }

  @Test
  void aGroupWaitsForAnotherRatherThanSplit() {
    assertThat(grouped(at(0, "a1", "x"), at(1, "b1", "y"), at(2, "b2", "x")))
        .isEqualTo("b1 | a1 b2");
  }

  @Test
  void aCycleIsBrokenBySplittingOneGroup() {
    assertThat(grouped(at(0, "a1", "x"), at(1, "b1", "y"), at(2, "a2", "y"), at(3, "b2", "x")))
        .isEqualTo("a1 | a2 b1 | b2");
  }

  @Test
  void anyHistoryKeepsEachFilesOrderWhateverTheInputOrder() {
    for (int seed = 0; seed < 500; seed++) {
      Random random = new Random(seed);
      boolean soundClocks = seed % 2 == 0;
      List<FileDelta> deltas = new ArrayList<>();
      for (int file = 0; file < 6; file++) {
        int hour = 0;
        for (int serial = 1; serial <= 8; serial++) {
          hour += random.nextInt(soundClocks ? 0 : -15, 20);
          deltas.add(
              delta("f" + file, serial, hour, "user" + random.nextInt(2), "c" + random.nextInt(2)));
        }
      }
      List<Group> groups = Grouping.group(deltas, GroupingRules.DEFAULT);
      Collections.shuffle(deltas, random);
      assertThat(Grouping.group(deltas, GroupingRules.DEFAULT))
          .as("seed %d", seed)
          .isEqualTo(groups);
      Map<String, Integer> seen = new HashMap<>();
      for (Group group : groups) {
        assertThat(group.deltas()).map(FileDelta::path).doesNotHaveDuplicates();
        for (FileDelta delta : group.deltas()) {
          assertThat(delta.serial()).isEqualTo(seen.merge(delta.path(), 1, Integer::sum));
          assertThat(delta.user() + delta.comment()).isEqualTo(group.user() + group.comment());
        }
        List<Instant> times = group.deltas().stream().map(FileDelta::time).sorted().toList();
        assertThat(Duration.between(times.getFirst(), times.getLast()))
            .isLessThanOrEqualTo(Duration.ofDays(1));
      }
      assertThat(seen.values()).hasSize(6).containsOnly(8);
      if (soundClocks) {
        assertThat(groups.stream().map(Group::time)).as("seed %d", seed).isSorted();
      }
    }
  }
}
