package weft.scratch;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScratchTest {
  private static final String CHARACTERS = "\0a/b\u007f\u0080é\ud83d\ude00\uffff";

  record Inner(String text, DayOfWeek day) {}

  record Outer(long big, int small, boolean flag, Instant time, @Nullable Inner inner) {}

  static Stream<Scratch> kinds() {
    return Stream.of(Scratch.onDisk(), Scratch.inMemory());
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aMapBehavesAsTheJdksSortedMap(Scratch scratch) {
    Random random = new Random(1);
    ScratchMap<Integer> map = scratch.map(Integer.class);
    TreeMap<String, Integer> expected = new TreeMap<>();
    for (int step = 0; step < 20_000; step++) {
      String key = key(random, 6);
      switch (random.nextInt(4)) {
        case 0 -> {
          map.remove(key);
          expected.remove(key);
        }
        case 1 -> assertThat(map.add(key, step)).isEqualTo(expected.putIfAbsent(key, step) == null);
        case 2 -> assertThat(map.get(key)).isEqualTo(expected.get(key));
        default -> {
          map.put(key, step);
          expected.put(key, step);
        }
      }
    }
    assertThat(map.stream().toList()).hasSizeGreaterThan(2000).isEqualTo(values(expected, ""));
    for (int step = 0; step < 100; step++) {
      String prefix = key(random, 3);
      assertThat(Sequences.stream(map.startingWith(prefix)).toList())
          .isEqualTo(values(expected, prefix));
    }
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void aListGivesItsRecordsBack(Scratch scratch) {
    Random random = new Random(2);
    List<Outer> expected =
        IntStream.range(0, 1500)
            .mapToObj(
                n ->
                    new Outer(
                        random.nextLong(),
                        random.nextInt(),
                        random.nextBoolean(),
                        Instant.ofEpochSecond(random.nextInt(), n),
                        n % 3 == 0 ? null : new Inner("é\0".repeat(n), DayOfWeek.of(1 + n % 7))))
            .toList();
    List<Outer> list = scratch.list(Outer.class);
    list.addAll(expected);
    assertThat(list.stream().toList()).isEqualTo(expected);
    assertThat(list.get(1499)).isEqualTo(expected.getLast());
    assertThat(list.subList(7, 1207).stream().toList()).isEqualTo(expected.subList(7, 1207));
  }

  @Test
  void keysSortByEachFieldInTurn() {
    Random random = new Random(3);
    record Fields(long number, String text, Instant time) {}
    List<Fields> all =
        Stream.generate(
                () ->
                    new Fields(
                        random.nextLong() >> random.nextInt(64),
                        "ab".substring(random.nextInt(3)).repeat(random.nextInt(3)),
                        Instant.ofEpochMilli(random.nextInt())))
            .limit(5000)
            .sorted(Comparator.comparing(each -> Keys.of(each.number, each.text, each.time)))
            .toList();
    assertThat(all)
        .isSortedAccordingTo(
            Comparator.comparingLong(Fields::number)
                .thenComparing(Fields::text)
                .thenComparing(Fields::time));
  }

  private static String key(Random random, int longest) {
    StringBuilder key = new StringBuilder();
    for (int left = random.nextInt(longest); left > 0; left--) {
      key.append(CHARACTERS.charAt(random.nextInt(CHARACTERS.length())));
    }
    return key.toString();
  }

  private static List<Integer> values(Map<String, Integer> map, String prefix) {
    return map.entrySet().stream()
        .filter(entry -> entry.getKey().startsWith(prefix))
        .map(Map.Entry::getValue)
        .toList();
  }
}
